import { waitFor } from '../../support/wait';
import { DOWN, photographers } from '../../support/photographers';
import { server, smtp } from './server';

const { photographer, open } = photographers(server);
const NEEDS_CAPTION = { destination: { requirements: [{ field: 'caption', operator: 'exists' }] } };

/** Alerts go in order, so once this one has come, so has any that should not have. */
async function typesSoFar(user, hook) {
  await expect(server.upload('nowhere/a.jpg', Buffer.from('x'), user.ftp)).rejects.toThrow();
  await hook.first('upload_refused');
  return hook.types().slice(0, -1);
}

test("a recipient's refused login is one alert for all its bundles, under that cause alone", async () => {
  const [ann, agency] = [await photographer(), await open({ password: 'new' })];
  const [hook, recipient] = [await ann.channel(), await ann.recipient(agency)];
  for (const name of ['a.jpg', 'b.jpg'])
    await ann.api.settledJob((await ann.upload(await ann.bundleOn(recipient), name)).id);
  expect((await hook.first('login_refused')).body.data).toMatchObject({
    title: 'Agency 1 refused the login',
    error: expect.stringContaining('530'),
  });
  await ann.api.put(`/api/recipients/${recipient.id}`, { password: 'new' });
  await ann.api.post(`/api/recipients/${recipient.id}/retry`);
  await hook.first('recovered');
  expect(await typesSoFar(ann, hook)).toEqual(['login_refused', 'recovered']);
});

test('failed and held pictures are told once for each destination, with a link to them', async () => {
  const ann = await photographer();
  const hook = await ann.channel();
  const strict = await ann.bundle([await open()], NEEDS_CAPTION);
  const closed = await ann.bundle([await open(DOWN)], { destination: { retry_hours: 0 } });
  for (const name of ['a.jpg', 'b.jpg', 'c.jpg'])
    for (const bundle of [strict, closed])
      await ann.api.settledJob((await ann.upload(bundle, name)).id);
  expect((await hook.first('picture_held')).body.data).toMatchObject({
    destination_id: strict.ids[0],
    error: 'Agency 1 needs a caption',
    link: `${server.url}/?agency=${strict.ids[0]}&status=held`,
  });
  await hook.first('delivery_failed');
  expect((await typesSoFar(ann, hook)).sort()).toEqual(['delivery_failed', 'picture_held']);
});

test('a user hears only of what they may read, and of the bundle that they chose', async () => {
  const [ann, member, stranger] = [
    await photographer(),
    await photographer(),
    await photographer(),
  ];
  const bundle = await ann.bundle([await open()], { ...NEEDS_CAPTION, member_ids: [member.id] });
  const other = await ann.bundle([]);
  const [members, strangers, elsewhere] = [
    await member.channel(),
    await stranger.channel(),
    await ann.channel({ bundle_id: other.id }),
  ];
  await ann.upload(bundle);
  await members.first('picture_held');
  expect(await typesSoFar(ann, elsewhere)).toEqual([]);
  expect(await typesSoFar(stranger, strangers)).toEqual([]);
  expect(await typesSoFar(member, members)).toEqual(['picture_held']);
});

test('an alert is tried again under one id, and a channel that hangs delays nothing', async () => {
  const ann = await photographer();
  const [hung, flaky, sound] = [
    await ann.channel(),
    await ann.channel(),
    await ann.channel({ causes: ['picture_held', 'picture_delivered'] }),
  ];
  [hung.status, flaky.status] = [null, 503];
  const bundle = await ann.bundle([await open()], NEEDS_CAPTION);
  await ann.upload(bundle);
  await waitFor(() => hung.refused.length > 0 && flaky.refused.length > 0);
  for (const name of ['b.jpg', 'c.jpg']) await ann.upload(bundle, name, { caption: 'Goal' });
  await waitFor(() => sound.posts.length === 3);
  expect(
    sound.posts
      .filter(({ body }) => body.type === 'picture_delivered')
      .map(({ body }) => body.data.remote_path)
      .sort(),
  ).toEqual(['/b.jpg', '/c.jpg']);
  expect((await ann.api.get(flaky.api)).last_error).toBe(
    'Transfer failed: the server answered 503',
  );

  flaky.status = 200;
  const { headers, raw } = await flaky.first('picture_held');
  expect([headers['webhook-id'], raw]).toEqual([
    flaky.refused[0].headers['webhook-id'],
    flaky.refused[0].raw,
  ]);
  await waitFor(async () => (await ann.api.get(flaky.api)).last_error === null);
  await ann.api.delete(hung.api);
});

smtp.test("a file's name stays text in Slack, ntfy and mail", async () => {
  const ann = await photographer();
  const [slack, ntfy] = [
    await ann.channel({ type: 'slack' }),
    await ann.channel({ type: 'ntfy', secret: 'tk_abc' }, '/push/my-topic'),
  ];
  await ann.api.post('/api/alerts', { type: 'mail', to: 'held@example.com' });
  const bundle = await ann.bundle([await open()], NEEDS_CAPTION);
  await ann.api.put(bundle.urls[0], { name: 'Łódź & Co' });
  await ann.upload(bundle, '<!channel>.jpg');
  await waitFor(
    () => slack.posts.length + ntfy.posts.length + smtp.to('held@example.com').length === 3,
  );

  const title = '1 picture held back from Łódź & Co';
  expect(slack.posts[0].body.text).toMatch(
    /^1 picture held back from Łódź &amp; Co\n&lt;!channel&gt;\.jpg: [^<>]*$/,
  );
  expect(ntfy.posts[0]).toMatchObject({
    path: '/push/',
    headers: { authorization: 'Bearer tk_abc' },
    body: {
      topic: 'my-topic',
      title,
      message: expect.stringContaining('<!channel>.jpg'),
      click: expect.stringContaining(server.url),
    },
  });
  expect(smtp.to('held@example.com')[0]).toMatchObject({
    headers: { subject: title },
    text: expect.stringContaining('<!channel>.jpg'),
  });
});

test('an outage stays one alert when a copy gives its destination a recipient, and ends when it is moved', async () => {
  const [ann, dead, spare] = [await photographer(), await open(DOWN), await open()];
  const [hook, bundle] = [await ann.channel(), await ann.bundle([dead])];
  await ann.upload(bundle);
  await hook.first('destination_down');
  const copy = await ann.api.post(`/api/bundles/${bundle.id}/copy`, { name: 'Next' });
  // A channel made now hears of it afresh, by when the first would have again.
  const witness = await ann.channel({ bundle_id: copy.id });
  await ann.upload(copy);
  await ann.api.post(`${bundle.urls[0]}/retry`);
  expect((await witness.first('destination_down')).body.data.error).toContain('421');
  await ann.api.delete(`/api/bundles/${copy.id}`);
  await ann.api.put(bundle.urls[0], { recipient_id: (await ann.recipient(spare)).id });
  await hook.first('recovered');
  expect(await typesSoFar(ann, hook)).toEqual(['destination_down', 'recovered']);
});

test("a refusal in an archived bundle is not told to another bundle's channel", async () => {
  const ann = await photographer();
  const [old, current] = [await ann.bundle([]), await ann.bundle([])];
  const [ofOld, ofCurrent] = [
    await ann.channel({ bundle_id: old.id }),
    await ann.channel({ bundle_id: current.id }),
  ];
  await ann.api.put(`/api/bundles/${old.id}`, { archived: true });
  await expect(ann.upload(old)).rejects.toThrow('archived');
  await ofOld.first('upload_refused');
  await expect(server.upload('nowhere/a.jpg', Buffer.from('x'), ann.ftp)).rejects.toThrow();
  expect((await ofCurrent.first('upload_refused')).body.data).toMatchObject({
    count: 1,
    error: expect.stringContaining('nowhere'),
  });
});
