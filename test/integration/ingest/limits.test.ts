import { once } from 'node:events';
import fs from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { DiskSpace } from '../../../src/files/disk-space';
import { Health } from '../../../src/server/health';
import { ingestServers } from '../../support/ingest-server';
import { waitFor } from '../../support/wait';

const start = ingestServers();
let picture;
beforeAll(async () => (picture = await drawPicture()));
afterEach(() => jest.restoreAllMocks());

test.each([
  ['maxSessions', 'Too many connections: the server takes 2; try again shortly'],
  ['maxSessionsPerAddress', 'Too many connections from your address: the limit is 2'],
])('a connection past %s is refused, until another has left', async (limit, words) => {
  const server = await start({ [limit]: 2 });
  const [leaving, staying] = [await server.connect(), await server.logIn()];
  expect(await text(connect(server.port, '127.0.0.1'))).toBe(`421 ${words}\r\n`);
  expect(await staying.upload('bundle_1/a.jpg', picture)).toMatch(/^226/);
  leaving.close();
  await waitFor(() => server.logIn());
});

// Only Linux answers on all of 127.0.0.0/8.
(process.platform === 'linux' ? test : test.skip)(
  'a full address leaves room for others',
  async () => {
    const server = await start({ maxSessionsPerAddress: 1 });
    const other = await (await server.connect()).dial(server.port, '127.0.0.2');
    expect(String(await once(other, 'data'))).toMatch(/^220/);
  },
);

test('a line past the limit is refused before it ends', async () => {
  const client = await (await start({ maxLineBytes: 512 })).connect();
  client.socket.write('A'.repeat(513));
  expect(await client.reply()).toBe('500 A command may be at most 512 bytes long');
  expect(await client.send('\r\nNOOP')).toMatch(/^200/);
});

test('active mode dials on the transfer command, and gives 425 if nobody listens', async () => {
  const client = await (await start()).logIn();
  const listener = createServer((data) => data.end(picture)).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  const { port } = listener.address();
  expect(await client.send(`PORT 127,0,0,1,${port >> 8},${port % 256}`)).toMatch(/^200/);
  await client.send('STOR bundle_1/a.jpg');
  expect(await client.reply()).toMatch(/^226/);
  expect(await client.send(`EPRT |1|127.0.0.1|${port}|`)).toMatch(/^200/);
  await once(listener.close(), 'close');
  await client.send('STOR bundle_1/a.jpg');
  expect(await client.reply()).toMatch(/^425 .*try passive mode/);
});

describe('a nearly full disk', () => {
  test('refuses an upload before any data, and fails the health check', async () => {
    const server = await start({ minFreeBytes: Number.MAX_SAFE_INTEGER });
    const client = await server.logIn();
    await client.send('EPSV');
    expect(await client.send('STOR bundle_1/a.jpg')).toMatch(/^452 .*nearly full/);
    expect(server.services.notes).toMatchObject([{ outcome: 'refused' }]);

    const healthy = async () => {};
    const report = (reserve) =>
      new Health(
        {
          stores: { events: { head: healthy } },
          readModels: { caughtUp: healthy },
          staging: { disk: new DiskSpace(server.dataDir, reserve) },
          settings: { DATA_DIR: server.dataDir, ROLES: ['ftp'] },
          log: server.log,
        },
        { requireWorker: healthy },
      ).report();
    expect(await report(1)).toMatchObject({ status: 'ok' });
    expect(await report(Number.MAX_SAFE_INTEGER)).toMatchObject({
      status: 'unavailable',
      checks: { data_folder: 'failed' },
    });
  });

  test('stops a running upload, and takes it again once there is room', async () => {
    const server = await start({ minFreeBytes: 1000 });
    const client = await server.logIn();
    const data = await client.begin('STOR bundle_1/a.jpg');
    await waitFor(() => server.staged().length === 1);
    const statfs = jest.spyOn(fs, 'statfs').mockResolvedValue({ bavail: 999, bsize: 1 });
    data.write(Buffer.concat([picture], 20_000_000));
    expect(await client.reply()).toMatch(/^452 .*nearly full/);
    expect([server.staged(), server.services.jobs]).toEqual([[], []]);
    statfs.mockRestore();
    expect(await client.upload('bundle_1/a.jpg', picture)).toMatch(/^226/);
  });
});
