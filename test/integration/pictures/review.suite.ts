import { Readable } from 'node:stream';
import { Client } from 'basic-ftp';
import { ADMIN_FTP } from '../../support/imagebundle';
import { waitFor } from '../../support/wait';
import { matches } from './match';
import { server } from './server';

const openMatch = matches();
const statusOf = (id) =>
  waitFor(async () => {
    const { status } = await server.admin.get(`/api/jobs/${id}`);
    return !['pending', 'processing'].includes(status) && status;
  }, 'its routing');

test('nothing goes until it is released, and then later versions need no review', async () => {
  const match = await openMatch([{}], { review: 'all' });
  const id = await match.upload('First');
  expect(await statusOf(id)).toBe('review');
  const { in_review } = await server.admin.get(`/api/summary?bundle_id=${match.id}`);
  expect(
    await server.admin.get(`/api/jobs?bundle_id=${match.id}&trouble=${in_review.trouble}`),
  ).toMatchObject([{ id }]);
  expect((await match.act(id, 'send', { destination_ids: match.ids })).status).toBe(409);
  await match.act(id, 'retry');
  const edit = await match.edited(id, { caption: 'Second' });
  expect([await statusOf(edit), await statusOf(id)]).toEqual(['review', 'cancelled']);
  expect((await match.act(id, 'release')).body.current_job_id).toBe(edit);
  expect(await match.received()).toEqual([[]]);

  expect((await match.act(edit, 'release')).status).toBe(202);
  await match.until(edit, 'delivered');
  await match.act(edit, 'release');
  await match.until(await match.upload('Third'), 'delivered');
  expect(await match.received()).toEqual([['Second', 'Third']]);
});

test('a cancel discards it, and a retry brings it back to review', async () => {
  const match = await openMatch([{}], { review: 'all' });
  const id = await match.upload();
  await statusOf(id);
  expect((await match.act(id, 'cancel')).body.status).toBe('cancelled');
  expect((await match.act(id, 'release')).status).toBe(409);
  await match.act(id, 'retry');
  expect(await statusOf(id)).toBe('review');
  await match.until(await match.edited(id, { caption: 'Kept' }, { release: true }), 'delivered');
  expect(await match.received()).toEqual([['Kept']]);
});

test('a condition sees the arrival transforms, and a member’s edit does not get round it', async () => {
  const member = await server.addUser('remy');
  const review = { field: 'headline', operator: 'not_exists' };
  const match = await openMatch([{}], { review, member_ids: [member.id] });
  const when = { field: 'caption', operator: 'exists' };
  await server.admin.put(`/api/bundles/${match.id}`, {
    rules: {
      rules: [{ type: 'distribute_all', destination_ids: match.ids }],
      arrival_transforms: [{ field: 'headline', operation: 'fill', value: 'Cup', when }],
    },
  });
  expect(await statusOf(await match.upload('Captioned', { seed: 2 }))).toBe('completed');
  const wouldWait = async (draft) =>
    (await server.admin.post(`/api/bundles/${match.id}/preview`, { metadata: {}, ...draft }))
      .review;
  expect([await wouldWait({}), await wouldWait({ review: null })]).toEqual([true, false]);
  const bare = await match.upload(undefined, { login: member.ftp });
  const fields = { headline: 'Mine' };
  expect((await match.edit(bare, fields, { release: true }, member.api)).status).toBe(403);
  const { id } = (await match.edit(bare, fields, {}, member.api)).body;
  expect([await statusOf(id), (await match.act(id, 'release', {}, member.api)).status]).toEqual([
    'review',
    403,
  ]);
});

test('a voice memo finds its picture, before or after it, and is not delivered', async () => {
  const other = await server.addUser('vera');
  const match = await openMatch([{}], { member_ids: [other.id] });
  const sendMemo = async (name, login = undefined) =>
    expect((await server.upload(`${match.folder}/${name}`, Buffer.from(name), login)).code).toBe(
      226,
    );
  await sendMemo('V_1.WAV');
  const [early, late] = [
    await match.upload('One', { name: 'V_1.JPG' }),
    await match.upload('Two', { name: 'V_2.JPG', seed: 2 }),
  ];
  await match.settled(late);
  await sendMemo('V_2.wav', other.ftp);
  expect((await server.admin.request('GET', `/api/jobs/${late}/memo`)).status).toBe(404);
  await sendMemo('v_2.wav');
  await waitFor(async () => (await match.job(late)).has_memo, 'its memo');

  const edit = await match.edited(late, { caption: 'Three' });
  await match.settled(edit);
  const memoOf = async (id) => String(await server.admin.get(`/api/jobs/${id}/memo`));
  expect([await memoOf(early), await memoOf(edit)]).toEqual(['V_1.WAV', 'v_2.wav']);
  expect(match.agencies[0].names()).toEqual(['/V_1.JPG', '/V_2.JPG']);
});

test('a cancelled caption never gives way to the bare picture', async () => {
  const match = await openMatch([{}], { review: 'all', destination: { enabled: false } });
  const bare = await match.upload();
  await statusOf(bare);
  const draft = await match.edited(await match.edited(bare, { caption: 'One' }), {
    caption: 'Two',
  });
  await statusOf(draft);
  await match.act(draft, 'cancel');
  expect((await match.job(draft)).replaced_by).toBeNull();
  await match.act(draft, 'retry');
  await match.act(draft, 'release');
  await match.until(draft, 'pending');
  await match.act(draft, 'cancel');
  await server.admin.put(match.urls[0], { enabled: true });

  await match.act(bare, 'retry');
  expect(await statusOf(bare)).toBe('review');
  await match.act(bare, 'cancel');
  await match.until(await match.upload(), 'delivered');
  expect(await match.received()).toEqual([['Two']]);
});

test('a picture in review stays there through an edit, a retry or a repeat, when review is turned off', async () => {
  const match = await openMatch([{}], { review: 'all' });
  const id = await match.upload();
  await statusOf(id);
  await server.admin.put(`/api/bundles/${match.id}`, { review: null });
  const edit = await match.edited(id, { caption: 'Half typ' });
  expect(await statusOf(edit)).toBe('review');
  await match.act(edit, 'retry');
  expect([await statusOf(edit), await statusOf(await match.upload())]).toEqual([
    'review',
    'review',
  ]);
});

test.each([100, 1_500_000])('a memo of %d bytes may get its name by a rename', async (size) => {
  const match = await openMatch([{}]);
  const id = await match.upload('One', { name: `R${size}.JPG` });
  const [ftp, bytes] = [new Client(), Buffer.alloc(size, 'RIFF')];
  await ftp.access({ host: '127.0.0.1', port: server.settings.FTP_PORT, ...ADMIN_FTP });
  await ftp.uploadFrom(Readable.from([bytes]), `${match.folder}/tmp123`);
  await ftp
    .rename(`${match.folder}/tmp123`, `${match.folder}/R${size}.WAV`)
    .finally(() => ftp.close());
  await waitFor(async () => (await match.job(id)).has_memo, 'its memo');
  expect((await server.admin.get(`/api/jobs/${id}/memo`)).equals(bytes)).toBe(true);
});
