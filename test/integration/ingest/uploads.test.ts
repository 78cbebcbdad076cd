import { statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { AppError } from '../../../src/common/errors';
import { ingestServers } from '../../support/ingest-server';
import { insertAt, sha256, withThumbnail } from '../../support/jpeg-bytes';
import { waitFor } from '../../support/wait';

const start = ingestServers();
let picture, other, server, services, client, fileHandles;

beforeAll(async () => {
  picture = await drawPicture({ seed: 1, width: 640, height: 480, grain: true });
  other = await drawPicture({ seed: 2 });
  const file = await open(__filename);
  fileHandles = Object.getPrototypeOf(file);
  await file.close();
});
beforeEach(async () => {
  server = await start({ maxUploadBytes: 10_000_000 });
  services = server.services;
  client = await server.logIn();
  await client.send('CWD bundle_3');
});
afterEach(() => jest.restoreAllMocks());

describe('a whole JPEG', () => {
  test.each(['a.jpg', 'B.JPEG', 'c.Jpe'])('named %s makes one job', async (name) => {
    expect(await client.upload(name, picture)).toBe('226 Accepted for bundle_3');
    expect(services.jobs).toMatchObject([
      {
        userId: 1,
        bundleId: 3,
        filename: name,
        path: `/bundle_3/${name}`,
        address: '127.0.0.1',
        size: picture.length,
        sha256: sha256(picture),
      },
    ]);
    expect(services.originalHashes()).toEqual([sha256(picture)]);
    expect(await client.send(`SIZE ${name}`)).toBe(`213 ${picture.length}`);
    expect(services.notes).toEqual([]);
  });

  test('keeps what follows its end marker', async () => {
    const withTrailer = Buffer.concat([picture, other, Buffer.from('maker data')]);
    await client.upload('a.jpg', withTrailer);
    await client.upload('b.jpg', picture);
    expect(services.originalHashes()).toEqual([sha256(withTrailer), sha256(picture)]);
    expect(services.jobs[0].imageDigest).toBe(services.jobs[1].imageDigest);
  });

  test('is synced, then recorded, and only then answered', async () => {
    const sync = jest.spyOn(fileHandles, 'sync');
    let release, isAnswered;
    services.beforeAccept = () => new Promise((resolve) => (release = resolve));
    const reply = client.upload('a.jpg', picture).finally(() => (isAnswered = true));
    await waitFor(() => release);
    expect(sync).toHaveBeenCalledTimes(1);
    const size = await (await server.logIn()).send('SIZE bundle_3/a.jpg');
    const wasAnswered = isAnswered;
    release();
    expect([size, wasAnswered]).toEqual([`213 ${picture.length - 1}`, undefined]);
    expect(await reply).toMatch(/^226/);
  });

  test('has an original that overwriting, appending, renaming and deleting leave alone', async () => {
    await client.upload('a.jpg', picture);
    await client.upload('a.jpg', Buffer.from('more'), 'APPE');
    await client.send('REST 1000');
    await client.upload('a.jpg', Buffer.from('other bytes'));
    await client.upload('a.jpg', other);
    await client.rename('a.jpg', 'b.jpg');
    expect(await client.send('DELE b.jpg')).toMatch(/^250/);
    expect(services.originalHashes()).toEqual(
      [picture, Buffer.concat([picture, Buffer.from('more')]), other].map(sha256),
    );
  });

  test('and a different one of the same name, sent at the same moment, make two jobs', async () => {
    const second = await server.logIn();
    const firstData = await client.begin('STOR DSC_0001.JPG');
    const secondData = await second.begin('STOR /bundle_3/DSC_0001.JPG');
    firstData.write(picture.subarray(0, 1000));
    secondData.write(other.subarray(0, 1000));
    await waitFor(() => server.staged().length === 2);
    firstData.end(picture.subarray(1000));
    secondData.end(other.subarray(1000));
    expect([await client.reply(), await second.reply()]).toEqual(
      Array(2).fill('226 Accepted for bundle_3'),
    );
    expect(services.originalHashes().sort()).toEqual([sha256(picture), sha256(other)].sort());
  });

  test('sent again after the link dropped before its 226 is reported with the same hash', async () => {
    services.beforeAccept = async () => client.close();
    expect(await client.upload('a.jpg', picture)).toBe('closed');
    await waitFor(() => services.jobs.length === 1 && server.staged().length === 0);
    expect(await (await server.logIn()).upload('bundle_3/a.jpg', picture)).toMatch(/^226/);
    expect(services.jobs).toMatchObject(
      Array(2).fill({ filename: 'a.jpg', sha256: sha256(picture) }),
    );
  });
});

describe('a cut JPEG', () => {
  test.each([
    ['at 60%', 'STOR'],
    ['at 60%', 'APPE'],
    ['after its thumbnail', 'STOR'],
    ['after its thumbnail', 'APPE'],
  ])('%s is refused, and %s completes it', async (where, verb) => {
    const { bytes, thumbnailEnd } = withThumbnail(picture, other);
    const cut = where === 'at 60%' ? Math.floor(bytes.length * 0.6) : thumbnailEnd;
    expect(await client.upload('a.jpg', bytes.subarray(0, cut))).toMatch(/^451 .*cut short/);
    expect(services.jobs).toEqual([]);
    expect(services.notes).toMatchObject([
      { outcome: 'refused', path: '/bundle_3/a.jpg', size: cut },
    ]);

    const again = await server.logIn();
    expect(await again.send('SIZE bundle_3/a.jpg')).toBe(`213 ${cut}`);
    if (verb === 'STOR') await again.send(`REST ${cut}`);
    expect(await again.upload('bundle_3/a.jpg', bytes.subarray(cut), verb)).toMatch(/^226/);
    expect(services.originalHashes()).toEqual([sha256(bytes)]);
    expect(services.jobs[0].sha256).toBe(sha256(bytes));
  });

  test('resumes from an earlier byte, but not from beyond its end', async () => {
    await client.upload('a.jpg', picture.subarray(0, 5000));
    await client.send('REST 5001');
    expect(await client.upload('a.jpg', picture.subarray(5001))).toMatch(/^550 .*only 5000 bytes/);
    await client.send('REST 4000');
    expect(await client.upload('a.jpg', picture.subarray(4000))).toMatch(/^226/);
    await client.upload('b.jpg', other);
    expect(services.originalHashes()).toEqual([sha256(picture), sha256(other)]);
  });

  test.each([0, 500])('is made whole when cut %i bytes into a second image', async (kept) => {
    await client.upload('a.jpg', Buffer.concat([picture, other.subarray(0, kept)]));
    expect(await client.upload('a.jpg', other.subarray(kept), 'APPE')).toMatch(/^226/);
    expect(services.originalHashes()[1]).toBe(sha256(Buffer.concat([picture, other])));
  });

  test.each([
    ['a.jpg', 0],
    ['a.jpg', 300],
    ['a.part', 0],
  ])('is not what an older %s with %i bytes of padding is taken for', async (name, padding) => {
    const older = Buffer.concat([other, Buffer.alloc(padding)]);
    await client.upload(name, older);
    expect(await client.upload(name, picture.subarray(older.length), 'APPE')).toMatch(
      /^451 That name held a different picture/,
    );
    expect(await client.send(`SIZE ${name}`)).toMatch(/^550/);
    expect(services.jobs.filter(({ size }) => size !== older.length)).toEqual([]);
  });

  test('from a client that dies is kept for its return', async () => {
    const data = await client.begin('STOR a.jpg');
    data.write(picture.subarray(0, 5000));
    await waitFor(
      () => statSync(join(server.dataDir, 'staging', server.staged()[0])).size === 5000,
    );
    data.resetAndDestroy();
    client.close();
    await waitFor(() => services.notes.length === 1);
    expect(services.notes[0].reason).toBe('The transfer broke off after 5000 bytes');
    await (await server.logIn()).upload('bundle_3/a.jpg', picture.subarray(5000), 'APPE');
    expect(services.originalHashes()).toEqual([sha256(picture)]);
  });
});

describe('a refusal says why, is noted, and leaves no file to mistake for the picture', () => {
  const failAccept = (error) => () => (services.beforeAccept = () => Promise.reject(error));
  const systemError = (code) => Object.assign(new Error(`${code}: /srv/private/data`), { code });
  const failDisk = (method) => () =>
    jest.spyOn(fileHandles, method).mockRejectedValueOnce(systemError('ENOSPC'));

  test.each([
    ['text', /^550 The content is not a JPEG/, () => Buffer.from('hello')],
    ['a corrupt JPEG', /^550 The JPEG is corrupt: /, () => insertAt(picture, 9000, other)],
    [
      'an oversize file',
      /^552 .*limit of 10000000 bytes/,
      () => Buffer.concat([picture], 10_000_001),
    ],
    [
      'store down',
      /^451 Store down/,
      () => picture,
      failAccept(new AppError('unavailable', 'Store down')),
    ],
    [
      'bundle gone',
      /^550 No bundle/,
      () => picture,
      failAccept(new AppError('not_found', 'No bundle')),
    ],
    [
      'a server fault',
      /^451 The server could not[^/]*$/,
      () => picture,
      failAccept(systemError('ENOENT')),
    ],
    ['disk full on write', /^452 The server's disk is full/, () => picture, failDisk('writev')],
    ['disk full on sync', /^452 The server's disk is full/, () => picture, failDisk('sync')],
  ])('%s', async (_name, expected, bytes, arrange = () => {}) => {
    await client.upload('a.jpg', other);
    arrange();
    const reply = await client.upload('a.jpg', bytes());
    expect(reply).toMatch(expected);
    expect(services.notes).toMatchObject([{ outcome: 'refused', reason: reply.slice(4) }]);
    expect(await client.send('SIZE a.jpg')).toMatch(/^550/);

    services.beforeAccept = async () => {};
    expect(await client.upload('a.jpg', picture)).toMatch(/^226/);
    expect(services.originalHashes()).toEqual([sha256(other), sha256(picture)]);
  });

  test('line ends converted in ASCII mode, though untouched bytes pass', async () => {
    const converted = Buffer.from(picture.toString('latin1').replaceAll('\n', '\r\n'), 'latin1');
    await client.send('TYPE A');
    expect(await client.upload('a.jpg', converted)).toMatch(/^550 ASCII mode .*binary mode/);
    expect(await client.upload('a.txt', Buffer.from('line\r\n'.repeat(9)))).toMatch(/^226/);
    expect(await client.upload('b.jpg', Buffer.concat([picture], 10_000_001))).toMatch(/^552/);
    expect(await client.upload('a.jpg', picture)).toMatch(/^226/);
    expect(services.originalHashes()).toEqual([sha256(picture)]);
  });
});
