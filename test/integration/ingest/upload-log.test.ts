import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, statSync } from 'node:fs';
import fs from 'node:fs/promises';
import { join } from 'node:path';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { createApplication } from '../../../src/server/wiring';
import { openCore } from '../../support/core';
import { ingestServers } from '../../support/ingest-server';
import { sha256 } from '../../support/jpeg-bytes';
import { scratchFolders } from '../../support/scratch';
import { waitFor } from '../../support/wait';

// The real application and log behind the FTP server, with a test double for Temporal.

const start = ingestServers();
const admin = { id: 1, isAdmin: true };
let core, app, picture, anna;
afterEach(() => (jest.restoreAllMocks(), core.stop()));
const newFolder = scratchFolders();
beforeAll(async () => (picture = await drawPicture({ grain: true })));
beforeEach(async () => {
  core = await openCore(newFolder(), { workflows: { urlOf: () => null, startInBackground() {} } });
  core.follow();
  core.project();
  app = createApplication(core);
  await app.commands.users.createFirstAdmin({ password: 'secret-1', ftpPassword: 'secret-2' });
  const login = {
    username: 'lee',
    password: 'secret-3',
    ftp_username: 'anna',
    ftp_password: 'secret',
  };
  anna = { id: (await app.commands.users.create(admin, login)).id, isAdmin: false };
  await app.commands.bundles.create(anna, { name: 'Match' });
});

async function serve(options = {}) {
  const server = await start({ services: app.intake, dataDir: core.settings.DATA_DIR, ...options });
  server.staging.disk.whenLow(() => core.keptFiles.removeOldest());
  return server;
}
/** Oldest first. */
const entries = async () => (await app.queries.uploads.list(anna, {})).items.reverse();
const download = async ({ id }) => fs.readFile((await app.queries.uploads.file(anna, id)).path);
const isListed = (reason) =>
  waitFor(async () =>
    (await entries()).find((each) => each.status === 'refused' && reason.test(each.reason)),
  );

describe('a refusal is listed with its true cause', () => {
  test.each([
    ['PORT 192,0,2,7,200,1', /go to 192\.0\.2\.7, but it can only go to your own address/],
    ['EPRT |1|127.0.0.1|80|', /port must be 1024 or higher/],
    ['EPSV 2', /protocol not supported/],
    ['TYPE E', /types are I and A/],
    ['STOU', /STOU is not offered/],
    ['STOR', /needs a name/],
    ['RNFR bundle_1/none.part', /does not exist/],
    [`MKD ${'a'.repeat(300)}`, /at most 255 bytes/],
    ['CWD bundle_9', /not one of your bundle folders/],
  ])('%s, once however often it is tried', async (line, reason) => {
    const client = await (await serve()).logIn();
    for (let tries = 0; tries < 3; tries++) expect(await client.send(line)).toMatch(/^5/);
    expect(await entries()).toMatchObject([
      { status: 'refused', reason: expect.stringMatching(reason) },
    ]);
  });

  test('and what clients ask in the ordinary course of things is not', async () => {
    const client = await (await serve()).logIn();
    for (const line of [
      'SIZE bundle_1/a.jpg',
      'CWD bundle_1/DCIM',
      'SITE CHMOD 644 a',
      'DELE a.jpg',
    ])
      expect(await client.send(line)).toMatch(/^5/);
    expect(await entries()).toEqual([]);
  });

  (process.platform === 'linux' ? test : test.skip)('data from a second address', async () => {
    const client = await (await serve({ timeouts: { dataConnection: 1500 } })).logIn();
    await once((await client.dial(await client.passivePort(), '127.0.0.2')).resume(), 'close');
    const cause = /came from 127\.0\.0\.2, but must come from the address that logged in/;
    await isListed(cause);
    await client.send('STOR bundle_1/a.jpg');
    expect(await client.reply()).toMatch(cause);
    expect((await entries()).at(-1)).toMatchObject({
      filename: 'a.jpg',
      reason: expect.stringMatching(cause),
    });
  });

  test('the name for the desk in place of the FTP name, of which the client is told nothing', async () => {
    const client = await (await serve()).connect();
    await client.send('USER lee');
    expect(await client.send('PASS secret')).toBe('530 Wrong user name or password');
    await isListed(/"lee" is the name for the desk; the FTP user name is "anna"/);
  });

  test('a login without TLS where that is required', async () => {
    const client = await (await serve({ requireTls: true })).connect();
    for (const name of ['anna', 'anna', 'nobody', 'lee']) await client.send(`USER ${name}`);
    await isListed(/name for the desk/);
    expect((await app.queries.uploads.list(admin, {})).items).toHaveLength(2);
    await isListed(/requires TLS/);
  });

  test('a link that stays silent', async () => {
    const client = await (await serve({ timeouts: { stall: 500 } })).logIn();
    await client.begin('STOR bundle_1/a.jpg');
    await isListed(/nothing came for 0.5 seconds/);
  });
});

describe('a file that makes no job', () => {
  const raw = randomBytes(3_000_000).fill(0, 0, 3);

  test('is kept until it is due, whatever becomes of its name', async () => {
    const client = await (await serve()).logIn();
    await client.upload('bundle_1/a.CR3', raw);
    await client.upload('bundle_1/a.CR3', Buffer.from('a second camera'));
    await client.send('DELE bundle_1/a.CR3');
    const listed = await entries();
    expect(listed).toMatchObject(Array(2).fill({ status: 'ignored', has_file: true }));
    expect(sha256(await download(listed[0]))).toBe(sha256(raw));
    expect(String(await download(listed[1]))).toBe('a second camera');

    const { signal } = new AbortController();
    await core.keptFiles.removeOlderThan(Date.parse(listed[0].created_at) - 1000, signal);
    expect((await entries())[0].has_file).toBe(true);
    await core.keptFiles.removeOlderThan(Date.now() + 1000, signal);
    expect((await entries())[0].has_file).toBe(false);
    await expect(download(listed[0])).rejects.toMatchObject({ code: 'gone' });
  });

  test('is not kept twice after a resume or a rename to a JPEG name', async () => {
    const client = await (await serve()).logIn();
    await client.upload('bundle_1/a.CR3', raw.subarray(0, 200_000));
    await client.upload('bundle_1/a.CR3', raw.subarray(200_000), 'APPE');
    await client.upload('bundle_1/a.jpg.filepart', picture);
    await client.rename('bundle_1/a.jpg.filepart', 'bundle_1/a.jpg');
    const listed = await entries();
    expect(listed.map(({ has_file }) => has_file)).toEqual([false, true, false, false]);
    expect(sha256(await download(listed[1]))).toBe(sha256(raw));
  });

  test('gets no 226 unless it is listed', async () => {
    const client = await (await serve()).logIn();
    jest.spyOn(core.streams.uploads, 'execute').mockRejectedValueOnce(new Error('store down'));
    expect(await client.upload('bundle_1/a.CR3', raw)).toMatch(/^451/);
    expect(await client.send('SIZE bundle_1/a.CR3')).toMatch(/^550/);
  });

  describe('on a disk that runs low', () => {
    /** A stand-in for the disk's figures: this much, less what is staged and kept. */
    function diskOf(bytes) {
      const sizesIn = (name) => {
        const folder = join(core.settings.DATA_DIR, name);
        const names = readdirSync(core.settings.DATA_DIR).includes(name) ? readdirSync(folder) : [];
        return names.map(
          (each) => statSync(join(folder, each), { throwIfNoEntry: false })?.size ?? 0,
        );
      };
      jest.spyOn(fs, 'statfs').mockImplementation(async () => ({
        bsize: 1,
        bavail: ['staging', 'other-files']
          .flatMap(sizesIn)
          .reduce((left, size) => left - size, bytes),
      }));
    }

    test('the oldest goes before a JPEG is refused, and the list says so', async () => {
      const client = await (await serve({ minFreeBytes: 1000 })).logIn();
      diskOf(1000 + 2 * raw.length + picture.length / 2);
      for (const name of ['a.NEF', 'b.NEF']) await client.upload(`bundle_1/${name}`, raw);
      expect(await client.upload('bundle_1/c.jpg', picture)).toMatch(/^226 Accepted/);
      expect(await entries()).toMatchObject([
        { has_file: false, reason: expect.stringContaining("Removed early, as the server's disk") },
        { has_file: true },
        { status: 'accepted' },
      ]);
      expect(await client.send('SIZE bundle_1/a.NEF')).toBe(`213 ${raw.length}`);
    });

    test('one that does not fit gets its 226, and the list says that it was not kept', async () => {
      const client = await (await serve({ minFreeBytes: 1000 })).logIn();
      diskOf(2_600_000);
      expect(await client.upload('bundle_1/a.NEF', Buffer.concat([raw, raw]))).toMatch(/^226/);
      expect(await entries()).toMatchObject([
        { has_file: false, size: 6_000_000, reason: expect.stringContaining('Not kept') },
      ]);
    });
  });
});
