import { statSync } from 'node:fs';
import { join } from 'node:path';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { AppError } from '../../../src/common/errors';
import { ingestServers } from '../../support/ingest-server';
import { sha256 } from '../../support/jpeg-bytes';

const start = ingestServers();
let picture, other, server, services, client;

beforeAll(async () => {
  picture = await drawPicture({ grain: true });
  other = await drawPicture({ seed: 2 });
});
beforeEach(async () => {
  server = await start();
  services = server.services;
  client = await server.logIn();
  await client.send('CWD bundle_3');
});

describe('an ignored file', () => {
  test('such as a RAW between JPEGs gets 226, and if none is kept takes no disk', async () => {
    server = await start({ keepsOtherFiles: false });
    [services, client] = [server.services, await server.logIn()];
    await client.send('CWD bundle_3');
    const raw = Buffer.alloc(3_000_000, 'II*');
    const names = ['a.CR3', 'a.NEF', 'a.ARW', 'a.HIF', 'a.WAV', '._a.jpg'];
    for (const name of names) {
      expect(await client.upload(name, raw)).toMatch(/^226 Ignored/);
      expect(await client.send(`SIZE ${name}`)).toBe('213 3000000');
      expect(statSync(join(server.dataDir, 'homes/1/bundle_3', name)).blocks).toBeLessThan(64);
      await client.upload('a.jpg', other);
    }
    expect(services.jobs).toHaveLength(names.length);
    expect(services.notes).toMatchObject(
      names.map(() => ({ outcome: 'ignored', size: raw.length })),
    );
    expect(await client.lines('LIST a.NEF')).toEqual([
      expect.stringMatching(/ 3000000 .* a\.NEF$/),
    ]);
    await client.passivePort();
    expect(await client.send('RETR a.NEF')).toMatch(/^550 .*only its name and size/);
    await client.upload('a.NEF', raw, 'APPE');
    expect(await client.send('SIZE a.NEF')).toBe('213 6000000');
    expect(services.kept).toEqual([]);
  });

  test('may be an empty probe with a JPEG name', async () => {
    expect(await client.upload('a.jpg', Buffer.alloc(0))).toBe('226 Ignored: the file is empty');
    expect(await client.send('SIZE a.jpg')).toBe('213 0');
    await client.upload('a.jpg', picture, 'APPE');
    expect(services.originalHashes()).toEqual([sha256(picture)]);
  });

  test('can be read back if it is small or a JPEG', async () => {
    await client.upload('probe.txt', Buffer.from('hello'));
    await client.upload('a.tmp', picture);
    expect(String(await client.download('RETR probe.txt'))).toBe('hello');
    await client.send('REST 100');
    expect(sha256(await client.download('RETR a.tmp'))).toBe(sha256(picture.subarray(100)));
  });
});

describe('a rename', () => {
  test('from a temporary name makes one job, and a further rename none', async () => {
    expect(await client.upload('x.jpg.filepart', picture)).toMatch(/^226/);
    expect(services.jobs).toEqual([]);
    expect(await client.rename('x.jpg.filepart', 'x.jpg')).toBe('250 Accepted for bundle_3');
    expect(await client.rename('x.jpg', 'done/y.jpg')).toBe('250 Renamed');
    expect(services.jobs).toMatchObject([{ filename: 'x.jpg', sha256: sha256(picture) }]);
    expect(await client.lines('NLST')).toEqual(['done']);
  });

  test("from lftp's temporary name gives the job the real one", async () => {
    await client.upload('.in.goal.jpg', picture);
    await client.rename('.in.goal.jpg', 'goal.jpg');
    expect(services.jobs).toMatchObject([{ filename: 'goal.jpg' }]);
  });

  test("into another bundle's folder makes a job there", async () => {
    await client.upload('x.jpg', picture);
    await client.rename('x.jpg', '/bundle_1/x.jpg');
    expect(services.jobs.map(({ bundleId }) => bundleId)).toEqual([3, 1]);
  });

  test('that is refused keeps the file, so that it can be completed and tried again', async () => {
    await client.upload('x.part', picture.subarray(0, 5000));
    expect(await client.rename('x.part', 'x.jpg')).toMatch(/^451 .*cut short/);
    await client.upload('x.part', picture.subarray(5000), 'APPE');
    expect(await client.rename('x.part', '/bundle_2/x.jpg')).toMatch(/^550 bundle_2 is not one/);
    services.beforeAccept = jest
      .fn()
      .mockRejectedValueOnce(new AppError('unavailable', 'Store down'));
    expect(await client.rename('x.part', 'x.jpg')).toBe('451 Store down');
    expect(await client.rename('x.part', 'x.jpg')).toMatch(/^250/);
    expect(services.originalHashes()).toEqual([sha256(picture)]);
    expect(services.notes.filter(({ outcome }) => outcome === 'refused')).toHaveLength(3);
  });

  test('gives each of two connections that used one temporary name its own job', async () => {
    const second = await server.logIn();
    await second.send('CWD bundle_3');
    await client.upload('x.part', picture);
    await second.upload('x.part', other);
    expect(await second.rename('x.part', 'x.jpg')).toMatch(/^250/);
    expect(await client.rename('x.part', 'x.jpg')).toMatch(/^250/);
    expect(services.originalHashes()).toEqual([sha256(other), sha256(picture)]);
    expect(await client.lines('NLST')).toEqual(['x.jpg']);
  });

  test('works from a later connection, but not once the file is deleted', async () => {
    await client.upload('x.part', picture);
    await client.upload('y.part', other);
    await client.send('DELE y.part');
    expect(await client.send('RNFR y.part')).toMatch(/^550/);
    await (await server.logIn()).rename('bundle_3/x.part', 'bundle_3/x.jpg');
    expect(services.jobs).toMatchObject([{ filename: 'x.jpg', sha256: sha256(picture) }]);
    expect(await client.lines('NLST')).toEqual(['x.jpg']);
  });

  test('cannot turn a RAW into a JPEG', async () => {
    await client.upload('x.NEF', Buffer.alloc(100_000, 'II*'));
    expect(await client.rename('x.NEF', 'x.jpg')).toBe('550 The content is not a JPEG');
  });
});
