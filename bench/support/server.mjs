import { spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { Client, Connection } from '@temporalio/client';
import { Client as FtpClient } from 'basic-ftp';
import { until } from './stage.mjs';

const CLI = fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url));
/** The flags that `npm start` gives to Node. */
const NODE_FLAGS = createRequire(import.meta.url)('../../package.json').scripts.start.match(
  /--\S+/g,
);
const HOST = '127.0.0.1';
const PASSWORD = 'bench-secret';
const ACCOUNT = { username: 'admin', password: PASSWORD };
const PORTS = 24;

/** The built product as its own process, on loopback. Settings go without their prefix. */
export async function startImageBundle({ folder, defer }, moreSettings = {}, environment = {}) {
  const first = await freePorts(PORTS);
  const settings = {
    DATA_DIR: await mkdtemp(join(folder, 'data-')),
    HTTP_PORT: first,
    FTP_PORT: first + 1,
    TEMPORAL_PORT: first + 2,
    TEMPORAL_UI_PORT: first + 3,
    FTP_PASV_PORTS: `${first + 4}-${first + PORTS - 1}`,
    ADMIN_PASSWORD: PASSWORD,
    ADMIN_FTP_PASSWORD: PASSWORD,
    ...moreSettings,
  };
  let running = await serve(settings, environment, folder, defer);
  const url = `http://${HOST}:${settings.HTTP_PORT}`;
  const api = apiOf(url);
  await api.logIn();

  return {
    api,
    url,
    account: ACCOUNT,
    settings,
    stop: (signal) => running.stop(signal),
    async startAgain() {
      running = await serve(settings, environment, folder, defer);
    },
    /** The server's and its Temporal's. */
    pids: async () => ({
      server: running.child.pid,
      temporal: Number(await readFile(join(settings.DATA_DIR, 'temporal/server.pid'), 'utf8')),
    }),

    /** A logged-in FTP session. `upload` takes a buffer or a list of them, and resolves on the 226. */
    async camera() {
      const ftp = new FtpClient();
      defer(() => ftp.close());
      const port = settings.FTP_PORT;
      await ftp.access({ host: HOST, port, user: 'admin_ftp', password: PASSWORD });
      const stream = (path, pieces) => ftp.uploadFrom(Readable.from(pieces), path);
      return { stream, upload: (path, bytes) => stream(path, [bytes].flat()) };
    },

    async temporal() {
      const connection = await Connection.connect({ address: `${HOST}:${settings.TEMPORAL_PORT}` });
      defer(() => connection.close());
      return new Client({ connection });
    },

    /** A bundle that sends everything to these destinations, each with its `transforms` if it has any. */
    async addBundle(name, destinations) {
      const { id, upload_folder } = await api.post('/api/bundles', { name });
      const ids = [];
      const destination_transforms = {};
      for (const { transforms, ...destination } of destinations) {
        ids.push((await api.post('/api/destinations', { bundle_id: id, ...destination })).id);
        if (transforms) destination_transforms[ids.at(-1)] = transforms;
      }
      const rules = [{ type: 'distribute_all', destination_ids: ids }];
      await api.put(`/api/bundles/${id}`, { version: 1, rules, destination_transforms });
      return { id, folder: upload_folder, destinationIds: ids };
    },
  };
}

async function serve(settings, environment, folder, defer) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !name.startsWith('IMAGEBUNDLE_') || name === 'IMAGEBUNDLE_TEMPORAL_BINARY',
  );
  const given = Object.entries(settings).map(([name, value]) => [`IMAGEBUNDLE_${name}`, value]);
  const env = { ...Object.fromEntries([...inherited, ...given]), ...environment };
  const child = spawn(process.execPath, [...NODE_FLAGS, CLI, 'serve'], { cwd: folder, env });
  const closed = once(child, 'close');
  const stop = (signal) => (child.kill(signal), closed);
  defer(stop);

  let output = '';
  const isReady = () => output.includes('ImageBundle is ready');
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (text) => (output += isReady() ? '' : text));
  await until('the server', () => isReady() || child.exitCode !== null);
  if (!isReady()) throw new Error(`The server did not start:\n${output}`);
  return { child, stop };
}

function apiOf(baseUrl) {
  const headers = { 'content-type': 'application/json' };
  const call = (method) => async (path, body) => {
    const sent = Buffer.isBuffer(body) ? body : JSON.stringify(body);
    const response = await fetch(baseUrl + path, { method, headers, body: sent });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${text}`);
    return text && JSON.parse(text);
  };
  return {
    get: call('GET'),
    post: call('POST'),
    put: call('PUT'),
    delete: call('DELETE'),
    async logIn() {
      const { access_token } = await call('POST')('/api/auth/login', ACCOUNT);
      headers.authorization = `Bearer ${access_token}`;
    },
  };
}

/** The first of `count` free ports, below the kernel's range for outgoing connections. */
async function freePorts(count) {
  const isFree = (port) =>
    new Promise((resolve) => {
      const server = createServer().once('error', () => resolve(false));
      server.listen(port, HOST, () => server.close(() => resolve(true)));
    });
  for (;;) {
    const first = randomInt(30_100, 32_700);
    const checks = Array.from({ length: count }, (_, index) => isFree(first + index));
    if ((await Promise.all(checks)).every(Boolean)) return first;
  }
}
