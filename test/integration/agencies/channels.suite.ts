import { execFileSync } from 'node:child_process';
import { graphqlOf } from '../../support/graphql';
import { pythonPackage } from '../../support/python-tools';
import { photographers } from '../../support/photographers';
import { server, smtp } from './server';

const { photographer, openReceiver } = photographers(server);
const verifier = pythonPackage('standardwebhooks==1.4.2');
const VERIFY = `import json, sys, standardwebhooks
secret, body, headers = json.load(sys.stdin)
standardwebhooks.Webhook(secret).verify(body, headers)`;

verifier.test(
  "Python's standardwebhooks accepts a webhook's signature, and no altered body",
  async () => {
    const ann = await photographer();
    const hook = await ann.channel();
    expect(await ann.api.post(`${hook.api}/test`)).toMatchObject({ success: true });
    const [{ raw, headers, body }] = hook.posts;
    const verify = (text) => () =>
      execFileSync('python3', ['-c', VERIFY], {
        env: verifier.env,
        input: JSON.stringify([hook.channel.secret, text, headers]),
        stdio: 'pipe',
      });
    expect(verify(raw)).not.toThrow();
    expect(verify(`${raw} `)).toThrow(/No matching signature/);
    expect(body).toEqual({
      type: 'test',
      timestamp: expect.any(String),
      data: expect.objectContaining({ link: `${server.url}/alerts` }),
    });
  },
);

test("a channel's URL and secret are never shown again, and what was read can be sent back", async () => {
  const ann = await photographer();
  const hook = await ann.channel({}, '/very-private-path');
  const read = await ann.api.get(hook.api);
  expect(read).toMatchObject({ url: '127.0.0.1', has_secret: true, bundle_id: null });
  expect(read.causes).toEqual([
    'destination_down',
    'login_refused',
    'delivery_failed',
    'picture_held',
    'upload_refused',
    'recovered',
  ]);
  const changed = await ann.api.put(hook.api, { ...read, causes: ['recovered'] });
  await ann.api.post(`${hook.api}/test`);
  expect(hook.posts[0].path).toBe('/very-private-path');
  const shown = JSON.stringify([
    changed,
    await ann.api.get('/api/alerts'),
    await graphqlOf(ann.api).data('{ alerts { url secret } }'),
  ]);
  for (const secret of ['very-private-path', hook.channel.secret])
    expect(shown + server.run.stdout + server.run.stderr).not.toContain(secret);
});

test("another user's channel does not exist, nor does their bundle", async () => {
  const [ann, bob] = [await photographer(), await photographer()];
  const [hook, bundle] = [await ann.channel(), await ann.bundle([])];
  for (const each of [
    ['GET', hook.api],
    ['PUT', hook.api, {}],
    ['DELETE', hook.api],
    ['POST', `${hook.api}/test`],
  ])
    expect(await bob.statusOf(...each)).toBe(404);
  expect(
    await bob.statusOf('POST', '/api/alerts', {
      type: 'webhook',
      url: hook.url,
      bundle_id: bundle.id,
    }),
  ).toBe(404);
  expect(await bob.api.get('/api/alerts')).toEqual([]);
  expect([await ann.statusOf('DELETE', hook.api), await ann.statusOf('GET', hook.api)]).toEqual([
    204, 404,
  ]);
});

test('a redirect is not followed, and an answer is not shown', async () => {
  const ann = await photographer();
  const [hook, elsewhere] = [await ann.channel(), await openReceiver()];
  Object.assign(hook, { status: 307, headers: { location: elsewhere.url } });
  expect(await ann.api.post(`${hook.api}/test`)).toEqual({
    success: false,
    message:
      'Transfer failed: the server answered 307, a redirect, which is not followed. Give the address that it leads to',
  });
  expect(elsewhere.posts).toEqual([]);
});

smtp.test('mail goes through STARTTLS and a login, and a refused address is named', async () => {
  const ann = await photographer();
  const { id, to } = await ann.api.post('/api/alerts', {
    type: 'mail',
    to: ' ann@example.com; desk@example.com',
  });
  expect(to).toBe('ann@example.com, desk@example.com');
  expect(await ann.api.post(`/api/alerts/${id}/test`)).toMatchObject({ success: true });
  await ann.api.put(`/api/alerts/${id}`, { to: 'nobody@example.com' });
  expect((await ann.api.post(`/api/alerts/${id}/test`)).message).toContain('550 No such mailbox');
  expect(smtp.to('ann@example.com')).toMatchObject([
    {
      to: ['ann@example.com', 'desk@example.com'],
      headers: { from: 'Picture desk <desk@example.com>', subject: 'A test from ImageBundle' },
    },
  ]);
});
