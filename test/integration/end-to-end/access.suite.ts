import { OPERATIONS } from '../../../src/rest/routes';
import { apiClient } from '../../support/api';
import { ADMIN, ADMIN_FTP } from '../../support/imagebundle';
import { pictureStudio } from '../../support/pictures';
import { RawFtpClient } from '../../support/raw-ftp-client';
import { waitFor } from '../../support/wait';
import { server } from './server';

const { picture } = pictureStudio();
const statusOf = async (api, method, path, body?) => (await api.request(method, path, body)).status;

test('every route but login, refresh and logout needs a good token', async () => {
  const [header, payload] = server.admin.token.split('.');
  const unsigned = `${Buffer.from('{"alg":"none"}').toString('base64url')}.${payload}.`;
  const callers = [undefined, 'nonsense', `${header}.${payload}.AAAA`, unsigned].map((token) =>
    apiClient(server.url, token),
  );
  const guarded = Object.values(OPERATIONS)
    .flat()
    .filter(({ anonymous }) => !anonymous);
  expect(guarded.length).toBeGreaterThan(15);
  for (const { method, path } of guarded) {
    for (const caller of callers)
      expect([
        path,
        await statusOf(caller, method.toUpperCase(), path.replace('{id}', '1')),
      ]).toEqual([path, 401]);
  }
});

test('a user has two independent passwords, and a generated one is shown once', async () => {
  const user = await server.addUser('ana');
  expect(user.ftp.password).toMatch(/^[a-z]{16}$/);
  expect(await user.api.get('/api/auth/me')).toEqual({
    id: user.id,
    username: 'ana',
    is_admin: false,
    ftp_username: 'ana_ftp',
    default_bundle_id: null,
  });
  expect(
    await statusOf(server.anonymous, 'POST', '/api/auth/login', {
      username: 'ana',
      password: user.ftp.password,
    }),
  ).toBe(401);
  await expect(
    server.upload('a.txt', Buffer.from('x'), { user: 'ana_ftp', password: 'ana-secret' }),
  ).rejects.toMatchObject({ code: 530 });

  await user.api.put(`/api/users/${user.id}`, { ftp_password: 'new "quoted" -x password' });
  expect(
    (
      await server.upload('a.txt', Buffer.from('x'), {
        user: 'ana_ftp',
        password: 'new "quoted" -x password',
      })
    ).code,
  ).toBe(226);
  expect(await statusOf(user.api, 'GET', '/api/auth/me')).toBe(200);
  expect(
    await statusOf(server.admin, 'POST', '/api/users', { username: 'ANA', password: 'x' }),
  ).toBe(409);
});

test('a new password, a reset on the server or a deletion ends the tokens', async () => {
  const user = await server.addUser('ben');
  await user.api.put(`/api/users/${user.id}`, { password: 'second' });
  expect(await statusOf(user.api, 'GET', '/api/auth/me')).toBe(401);

  const second = await server.anonymous.logIn('ben', 'second');
  const { stdout } = await server.command('reset-password', 'ben');
  expect(await statusOf(second, 'GET', '/api/auth/me')).toBe(401);
  const third = await server.anonymous.logIn('ben', /now: (\w+)/.exec(stdout)[1]);

  await server.admin.delete(`/api/users/${user.id}`);
  expect(await statusOf(third, 'GET', '/api/auth/me')).toBe(401);
  expect(await server.command('reset-password', 'admn', 'x')).toMatchObject({
    exitCode: 1,
    stderr: 'imagebundle: No user is named "admn". Did you mean "admin"?\n',
  });
});

test('a new FTP password ends open FTP sessions, but not the upload under way', async () => {
  const { id, api, ftp } = await server.addUser('bea');
  const bundle = await api.post('/api/bundles', { name: 'Open' });
  const [busy, idle] = await Promise.all(
    [1, 2].map(async () => {
      const client = await RawFtpClient.connect(server.settings.FTP_PORT);
      await client.send(`USER ${ftp.user}`);
      expect(await client.send(`PASS ${ftp.password}`)).toMatch(/^230/);
      return client;
    }),
  );
  await server.admin.put(`/api/users/${id}`, { default_bundle_id: bundle.id });
  const bytes = await picture();
  const data = await busy.begin('STOR a.jpg');
  data.write(bytes.subarray(0, 100));

  await api.put(`/api/users/${id}`, { ftp_password: 'another' });
  data.end(bytes.subarray(100));
  expect(await busy.reply()).toMatch(/^226/);
  const refusal = '530 The FTP password has been changed. Log in again with the new one';
  expect([await busy.upload('b.jpg', bytes), await idle.send('DELE a.jpg')]).toEqual([
    refusal,
    refusal,
  ]);
  expect([await busy.send('NOOP'), await idle.send('NOOP')]).toEqual(['closed', 'closed']);
  expect(await api.get('/api/uploads')).toMatchObject([
    { filename: 'b.jpg', status: 'refused', reason: refusal.slice(4) },
    { filename: 'a.jpg', status: 'accepted', size: bytes.length },
  ]);
  expect((await server.upload('b.jpg', bytes, { ...ftp, password: 'another' })).code).toBe(226);
});

test('only admins manage users, and the last admin stays', async () => {
  const { id, api } = await server.addUser('cleo');
  expect(await statusOf(api, 'POST', '/api/users', { username: 'x', password: 'x' })).toBe(403);
  expect(await statusOf(api, 'PUT', `/api/users/${id}`, { is_admin: true })).toBe(403);
  expect(await statusOf(api, 'PUT', '/api/users/1', { password: 'mine' })).toBe(403);
  expect(await statusOf(api, 'DELETE', '/api/users/1')).toBe(403);
  expect((await api.get('/api/users')).map(({ username }) => username)).toEqual(['cleo']);
  expect(await statusOf(server.admin, 'DELETE', '/api/users/1')).toBe(409);
  expect(await statusOf(server.admin, 'PUT', '/api/users/1', { is_admin: false })).toBe(409);
});

describe('a bundle', () => {
  let owner, member, stranger, bundle, destination, job;
  const settings = () => ({
    bundle_id: bundle.id,
    name: 'Wire',
    host: 'ftp.example.com',
    username: 'u',
    password: 'p',
  });
  const reads = () => [
    `/api/bundles/${bundle.id}`,
    `/api/destinations/${destination.id}`,
    `/api/jobs/${job.id}`,
    `/api/jobs?bundle_id=${bundle.id}`,
  ];
  const writes = () => [
    ['PUT', `/api/bundles/${bundle.id}`, { name: 'Mine' }],
    ['DELETE', `/api/bundles/${bundle.id}`],
    ['POST', '/api/destinations', settings()],
    ['PUT', `/api/destinations/${destination.id}`, { name: 'Mine' }],
    ['POST', `/api/destinations/${destination.id}/test`],
    ['DELETE', `/api/destinations/${destination.id}`],
  ];

  beforeAll(async () => {
    [owner, member, stranger] = await Promise.all(
      ['owner', 'member', 'stranger'].map((name) => server.addUser(name)),
    );
    bundle = await owner.api.post('/api/bundles', { name: 'Private', member_ids: [member.id] });
    // No rule names it, so it is never dialled.
    destination = await owner.api.post('/api/destinations', settings());
    await member.api.put(`/api/users/${member.id}`, { default_bundle_id: bundle.id });
    await server.upload('a.jpg', await picture(), member.ftp);
    [job] = await owner.api.settledJobs(bundle.id, 1);
  });

  test('is read but not changed by a member, who may upload', async () => {
    expect(job.user_id).toBe(member.id);
    for (const path of reads())
      expect([path, await statusOf(member.api, 'GET', path)]).toEqual([path, 200]);
    for (const call of writes())
      expect([call, await statusOf(member.api, ...call)]).toEqual([call, 403]);
  });

  test('does not exist to a stranger', async () => {
    for (const path of reads())
      expect([path, await statusOf(stranger.api, 'GET', path)]).toEqual([path, 404]);
    for (const call of writes())
      expect([call, await statusOf(stranger.api, ...call)]).toEqual([call, 404]);
    for (const list of ['bundles', 'destinations', 'jobs'])
      expect(await stranger.api.get(`/api/${list}`)).toEqual([]);
    expect(
      await statusOf(stranger.api, 'PUT', `/api/users/${stranger.id}`, {
        default_bundle_id: bundle.id,
      }),
    ).toBe(422);
    const rules = {
      version: 1,
      rules: [{ type: 'distribute_all', destination_ids: [destination.id] }],
    };
    expect(await statusOf(stranger.api, 'POST', '/api/bundles', { name: 'Theft', rules })).toBe(
      422,
    );
  });

  test('passes to the admin who deletes its owner', async () => {
    await server.admin.delete(`/api/users/${owner.id}`);
    expect(await member.api.get(`/api/bundles/${bundle.id}`)).toMatchObject({
      owner_id: 1,
      member_ids: [member.id],
    });
  });
});

describe('a session', () => {
  const auth = (action, headers, body?) =>
    server.anonymous.request('POST', `/api/auth/${action}`, body, headers);
  const meWith = ({ body }) =>
    statusOf(apiClient(server.url, body.access_token), 'GET', '/api/auth/me');
  async function logIn(username, password = `${username}-secret`) {
    const answer = await auth('login', {}, { username, password });
    return { ...answer, cookie: `theme=dark; ${answer.headers.get('set-cookie').split(';')[0]}` };
  }
  beforeAll(() => server.addUser('dora'));

  test('lives in a cookie that scripts and other sites cannot use', async () => {
    const { body, headers, cookie } = await logIn('dora');
    expect(Object.keys(body)).toEqual(['access_token', 'token_type', 'expires_in']);
    expect(headers.get('set-cookie')).toMatch(/; Path=\/api\/auth; .*HttpOnly; SameSite=Strict$/);
    expect(
      (await server.anonymous.request('GET', '/api/auth/me', undefined, { cookie })).status,
    ).toBe(401);
    expect((await auth('refresh', { cookie, 'sec-fetch-site': 'same-site' })).status).toBe(401);
    expect((await auth('refresh', {})).status).toBe(401);
    const proxied = await auth('login', { 'x-forwarded-proto': 'https' }, ADMIN);
    expect(proxied.headers.get('set-cookie')).toContain('; Secure');
  });

  test('is refreshed by two tabs at once, and a logout ends it and its tokens alone', async () => {
    const [desk, phone] = [await logIn('dora'), await logIn('dora')];
    const { cookie } = desk;
    const tabs = await Promise.all([auth('refresh', { cookie }), auth('refresh', { cookie })]);
    expect(await Promise.all(tabs.map(meWith))).toEqual([200, 200]);
    const { status, headers } = await auth('logout', { cookie });
    expect([status, headers.get('set-cookie')]).toEqual([204, expect.stringContaining('1970')]);
    expect(await Promise.all([desk, ...tabs, phone].map(meWith))).toEqual([401, 401, 401, 200]);
    expect((await auth('refresh', { cookie })).status).toBe(401);
    expect((await auth('logout', { cookie })).status).toBe(204);

    await auth('logout', { authorization: `Bearer ${phone.body.access_token}` });
    expect((await auth('refresh', { cookie: phone.cookie })).status).toBe(401);
  });

  test('ends with a new password or a deletion', async () => {
    const { id } = await server.addUser('emil');
    const first = await logIn('emil');
    await server.admin.put(`/api/users/${id}`, { password: 'second' });
    expect((await auth('refresh', { cookie: first.cookie })).status).toBe(401);
    const { cookie } = await logIn('emil', 'second');
    await server.admin.delete(`/api/users/${id}`);
    expect((await auth('refresh', { cookie })).status).toBe(401);
  });
});

test('failed logins by REST, GraphQL and /metrics count together, by address and name', async () => {
  await server.addUser('finn');
  const from = (address) => ({ 'x-forwarded-for': address });
  const rest = (username, password, address = '192.0.2.1') =>
    server.anonymous.request('POST', '/api/auth/login', { username, password }, from(address));
  const graphql = (username, password) => {
    const query = `mutation { login(username: "${username}", password: "${password}") { accessToken } }`;
    return server.anonymous.request('POST', '/graphql', { query }, from('192.0.2.1'));
  };
  const metrics = (username, password) =>
    server.anonymous.request('GET', '/metrics', undefined, {
      ...from('192.0.2.1'),
      authorization: `Basic ${btoa(`${username}:${password}`)}`,
    });
  const doors = [rest, graphql, metrics];
  await Promise.all(
    ['finn', 'Finn', ' FINN'].flatMap((name) => doors.map((door) => door(name, 'old'))),
  );
  for (const door of doors) {
    const { status, headers } = await door('finn', 'finn-secret');
    expect(status).toBe(429);
    expect(Number(headers.get('retry-after'))).toBeGreaterThan(5);
  }
  expect((await rest('finn', 'finn-secret', '192.0.2.2')).status).toBe(200);
  expect((await rest(ADMIN.username, ADMIN.password)).status).toBe(200);
});

test('a camera with an old password is refused for a time and noted, and locks out no one else', async () => {
  const { id, api, ftp } = await server.addUser('gia');
  const replyTo = (account) =>
    server.upload('a.txt', Buffer.from('x'), account).then(
      ({ code }) => code,
      ({ code }) => code,
    );
  const replies = await Promise.all(
    Array.from({ length: 10 }, () => replyTo({ ...ftp, password: 'old' })),
  );
  expect(replies.sort()).toEqual([421, 421, ...Array(8).fill(530)]);
  expect([await replyTo(ftp), await replyTo(ADMIN_FTP)]).toEqual([421, 226]);
  const entries = await waitFor(async () => {
    const listed = await api.get('/api/uploads');
    return listed.length === 9 && listed;
  });
  expect(entries[0].reason).toMatch(/too many wrong passwords/);
  expect(entries[1]).toMatchObject({
    status: 'refused',
    reason: 'Login from 127.0.0.1 failed: wrong FTP password',
    filename: null,
    bundle_id: null,
  });
  await api.put(`/api/users/${id}`, { ftp_password: 'new' });
  expect(await replyTo({ ...ftp, password: 'new' })).toBe(226);
});

test("the upload log shows a user their own, and an owner the bundle's too", async () => {
  const [owner, member, stranger] = await Promise.all(
    ['hal', 'ida', 'jon'].map((name) => server.addUser(name)),
  );
  const { id } = await owner.api.post('/api/bundles', { name: 'Cup', member_ids: [member.id] });
  const bytes = await picture();
  const send = (user, name, content) =>
    server.upload(`/bundle_${id}/${name}`, content, user.ftp).catch(() => undefined);
  await send(owner, 'own.CR3', Buffer.from('raw'));
  await send(member, 'good.jpg', bytes);
  await send(member, 'cut.jpg', bytes.subarray(0, -100));
  await send(stranger, 'foreign.jpg', bytes);
  const names = async ({ api }, query = '') =>
    (await api.get(`/api/uploads?${query}`)).map(({ filename }) => filename);

  const [job] = await owner.api.get('/api/jobs');
  const entries = await owner.api.get('/api/uploads');
  expect(entries).toMatchObject([
    {
      status: 'refused',
      filename: 'cut.jpg',
      reason: expect.any(String),
      bundle_id: id,
      job_id: null,
    },
    {
      status: 'accepted',
      reason: null,
      path: `/bundle_${id}/good.jpg`,
      size: bytes.length,
      user_id: member.id,
      job_id: job.id,
    },
    { status: 'ignored', filename: 'own.CR3', reason: 'Ignored: not a JPEG name', size: 3 },
  ]);
  expect(await names(member, `bundle_id=${id}`)).toEqual(['cut.jpg', 'good.jpg']);
  expect(await names(member, `user_id=${owner.id}`)).toEqual([]);
  expect(await names(stranger)).toEqual(['foreign.jpg']);
  expect(await statusOf(stranger.api, 'GET', `/api/uploads?bundle_id=${id}`)).toBe(404);
  expect(await names(owner, 'status=ignored')).toEqual(['own.CR3']);
  expect(await names({ api: server.admin }, `since=${entries[0].created_at}`)).toEqual([
    'foreign.jpg',
    'cut.jpg',
  ]);
  const { headers } = await owner.api.request('GET', '/api/uploads?limit=2');
  expect(await owner.api.get(/<(.+)>/.exec(headers.get('link'))[1])).toEqual([entries[2]]);
});
