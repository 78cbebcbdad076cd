import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:https';
import { connect } from 'node:net';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { createClient } from 'graphql-ws';
import WebSocket from 'ws';
import { readSettings, servesHttps } from '../../../src/server/settings';
import { ADMIN, ADMIN_FTP, ImageBundle, runCommand, testSettings } from '../../support/imagebundle';
import { pictureStudio } from '../../support/pictures';
import { scratchFolders } from '../../support/scratch';
import { waitFor } from '../../support/wait';

let run, settings, ca, origin;
afterAll(() => run?.stop());
const newFolder = scratchFolders();
const { picture } = pictureStudio();

async function post(path, body, headers = {}) {
  const sent = request(`https://${origin}${path}`, { method: 'POST', ca, headers, agent: false });
  const [response] = await once(sent.end(JSON.stringify(body)), 'response');
  return { status: response.statusCode, headers: response.headers, body: await json(response) };
}

beforeAll(async () => {
  const folder = newFolder();
  settings = { ...(await testSettings(folder)), HTTPS: true };
  origin = `127.0.0.1:${settings.HTTP_PORT}`;
  run = runCommand(['serve'], settings, folder);
  await run.says('ImageBundle is ready');
  ca = readFileSync(join(settings.DATA_DIR, 'tls', 'self-signed.pem'));
});

test('a given certificate turns HTTPS on, unless it is turned off', () => {
  const given = { IMAGEBUNDLE_TLS_CERT: 'cert.pem', IMAGEBUNDLE_TLS_KEY: 'key.pem' };
  const cases = [{}, given, { ...given, IMAGEBUNDLE_HTTPS: 'false' }];
  expect(cases.map((env) => servesHttps(readSettings(env)))).toEqual([false, true, false]);
});

test('the port speaks HTTPS alone, and the cookie is Secure', async () => {
  expect(run.stdout).toContain(`https://${origin}/docs`);
  const { status, headers } = await post('/api/auth/login', ADMIN, {
    connection: 'Upgrade',
    upgrade: 'h2c',
  });
  expect([status, headers['set-cookie']]).toEqual([200, [expect.stringContaining('; Secure')]]);
  await expect(fetch(`http://${origin}/livez`)).rejects.toThrow();
});

test('a subscription works over wss', async () => {
  const authorization = `Bearer ${(await post('/api/auth/login', ADMIN)).body.access_token}`;
  const bundle = (await post('/api/bundles', { name: 'Final' }, { authorization })).body;
  const client = createClient({
    url: `wss://${origin}/graphql`,
    webSocketImpl: class extends WebSocket {
      constructor(url, protocol) {
        super(url, protocol, { ca });
      }
    },
    connectionParams: { authorization },
    retryAttempts: 0,
  });
  const names = [];
  client.subscribe(
    { query: 'subscription { jobUpdated { filename } }' },
    { next: ({ data }) => names.push(data.jobUpdated.filename), error() {}, complete() {} },
  );
  await client.iterate({ query: '{ me { id } }' }).next();
  const server = Object.assign(new ImageBundle(), { settings });
  await server.upload(`${bundle.upload_folder}/a.jpg`, await picture(), ADMIN_FTP);
  await waitFor(() => names.includes('a.jpg'));
  client.terminate();
});

test('X-Forwarded-For from an untrusted client does not get round the throttle', async () => {
  const guess = (_, n) =>
    post(
      '/api/auth/login',
      { username: 'nobody', password: 'x' },
      { 'x-forwarded-for': `192.0.2.${n}` },
    );
  const answers = await Promise.all(Array.from({ length: 9 }, guess));
  expect(answers.map(({ status }) => status).sort()).toEqual([...Array(8).fill(401), 429]);
});

test('a client that never finishes its handshake does not hold up the stop', async () => {
  const silent = connect(settings.HTTP_PORT, '127.0.0.1').on('error', () => undefined);
  await once(silent, 'connect');
  await post('/api/auth/refresh', {});
  expect(await run.stop()).toBe(0);
  silent.destroy();
});
