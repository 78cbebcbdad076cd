import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { portsFrom, RELAY_HOST, startBadLink } from '../../support/bad-link';
import { runProgram, testWith } from '../../support/ftp-programs';
import { ingestServers } from '../../support/ingest-server';
import { insertAt, segment, sha256 } from '../../support/jpeg-bytes';
import { scratchFolders } from '../../support/scratch';
import { waitFor } from '../../support/wait';

const start = ingestServers();
const newFolder = scratchFolders();
const NAME = '/bundle_3/a.jpg';
let picture, larger, server, services, watcher;

beforeAll(async () => {
  picture = await drawPicture({ seed: 1, width: 640, height: 480, grain: true });
  larger = await drawPicture({ seed: 2, width: 800, height: 600, grain: true });
});
beforeEach(async () => {
  server = await start();
  services = server.services;
  watcher = await server.logIn();
});

const hasArrived = (size, name = NAME) =>
  waitFor(async () => (await watcher.send(`SIZE ${name}`)) === `213 ${size}`, `${size} bytes`);
const refusals = () => services.notes.filter(({ outcome }) => outcome === 'refused');

/** A session that sends `bytes` and then nothing, once the server shows `size`. */
async function fallsSilent(command, bytes, size = bytes.length) {
  const client = await server.logIn();
  const data = await client.begin(command);
  data.write(bytes);
  await hasArrived(size, command.slice(5));
  return {
    /** Gives the reply. The server has read all of `more` by then. */
    ends: (more = '') => (data.end(more), client.reply()),
    isReset: () => (data.resetAndDestroy(), client.reply()),
  };
}

function onDisk(bytes) {
  const folder = newFolder();
  writeFileSync(join(folder, 'a.jpg'), bytes);
  return folder;
}

testWith('curl')('a dead half does not replace the whole, and no mixture follows', async () => {
  const dead = await fallsSilent(`STOR ${NAME}`, picture.subarray(0, 100_000));
  expect(await (await server.logIn()).upload(NAME, picture)).toMatch(/^226/);
  expect(await dead.isReset()).toMatch(/^4/);
  expect(sha256(await watcher.download(`RETR ${NAME}`))).toBe(sha256(picture));
  expect(refusals()).toEqual([]);
  expect(services.notes).toMatchObject([{ outcome: 'ignored', size: 100_000 }]);

  const url = `ftp://anna:secret@127.0.0.1:${server.port}/bundle_3/`;
  const resume = () => runProgram('curl', ['-sS', '-C', '-', '-T', 'a.jpg', url], onDisk(larger));
  expect((await resume()).status).not.toBe(0);
  expect((await resume()).status).toBe(0);
  expect(services.originalHashes()).toEqual([picture, larger].map(sha256));
});

test.each([
  ['SIZE', (client) => client.send(`SIZE ${NAME}`)],
  ['MLST', (client) => client.send(`MLST ${NAME}`)],
  ['LIST', (client) => client.lines('LIST bundle_3')],
  ['MLSD', (client) => client.lines('MLSD bundle_3')],
])('APPE goes on from the size that %s told, though more has come since', async (_, ask) => {
  await watcher.upload(NAME, picture.subarray(0, 50_000));
  const dead = await fallsSilent(`APPE ${NAME}`, picture.subarray(50_000, 90_000), 90_000);
  const client = await server.logIn();
  expect(String(await ask(client))).toMatch(/\b90000\b/);
  await dead.ends(picture.subarray(90_000, 120_000));
  await client.send(`MDTM ${NAME}`);
  await client.lines('NLST bundle_3');
  expect(await client.upload(NAME, picture.subarray(90_000), 'APPE')).toMatch(/^226/);
  expect(services.originalHashes()).toEqual([sha256(picture)]);
});

test('so it does from a listing of a stored part', async () => {
  await watcher.upload(NAME, picture.subarray(0, 50_000));
  const client = await server.logIn();
  await client.lines('MLSD bundle_3');
  await fallsSilent(`APPE ${NAME}`, picture.subarray(50_000, 53_000), 53_000);
  expect(await client.upload(NAME, picture.subarray(50_000), 'APPE')).toMatch(/^226/);
  expect(services.originalHashes()).toEqual([sha256(picture)]);
});

test.each([
  ['an older version', () => insertAt(picture, 2, segment(0xfe, Buffer.from('Wrong name')))],
  ['a copy without its second image', () => picture],
])('%s that a dead link ends late does not pass for a correction', async (_, earlier) => {
  const current = Buffer.concat([picture, larger]);
  const dead = await fallsSilent(`STOR ${NAME}`, earlier(), earlier().length - 1);
  await watcher.upload(NAME, current);
  expect(await dead.ends()).toMatch(/^226 Ignored: a later upload/);
  expect(services.originalHashes()).toEqual([sha256(current)]);
});

test("a maker's whole trailer stands in for the end marker, also after a resume", async () => {
  const block = Buffer.from('\0\0\xe1\x08panorama \xff\xd8\xff\x02 data', 'latin1');
  const longs = (...numbers) => Buffer.from(Uint32Array.from(numbers).buffer);
  const directory = Buffer.concat([
    Buffer.from('SEFH'),
    longs(101, 1, 0x08e10000, block.length, block.length),
  ]);
  const trailer = Buffer.concat([block, directory, longs(directory.length), Buffer.from('SEFT')]);
  const panorama = Buffer.concat([picture.subarray(0, -2), trailer]);
  expect(await watcher.upload(NAME, panorama.subarray(0, -1))).toMatch(/^[45]/);
  expect(await watcher.upload(NAME, panorama)).toMatch(/^226 Accepted/);
  await watcher.upload(NAME, panorama.subarray(0, 50_000));
  expect(await watcher.upload(NAME, panorama.subarray(50_000), 'APPE')).toMatch(/^226 Accepted/);
  expect(services.originalHashes()).toEqual([panorama, panorama].map(sha256));
});

test('a resume goes on from its own part, though another picture has taken the name', async () => {
  await fallsSilent(`STOR ${NAME}`, picture.subarray(0, 50_000));
  const client = await server.logIn();
  await client.send(`SIZE ${NAME}`);
  await watcher.upload(NAME, larger);
  await client.send('REST 50000');
  expect(await client.upload(NAME, picture.subarray(50_000))).toMatch(/^226/);
  expect(services.originalHashes()).toEqual([larger, picture].map(sha256));
});

test('a session that was told of no file appends to none', async () => {
  const client = await server.logIn();
  await client.send(`SIZE ${NAME}`);
  await fallsSilent(`STOR ${NAME}`, larger.subarray(0, 50_000));
  expect(await client.upload(NAME, picture, 'APPE')).toMatch(/^226/);
  expect(services.originalHashes()).toEqual([sha256(picture)]);
});

test('90% and silence can be resumed at once, without asking', async () => {
  const sent = Math.floor(picture.length * 0.9);
  const dead = await fallsSilent(`STOR ${NAME}`, picture.subarray(0, sent));
  const client = await server.logIn();
  await client.send(`REST ${sent}`);
  expect(await client.upload(NAME, picture.subarray(sent))).toMatch(/^226/);
  await dead.isReset();
  await hasArrived(picture.length);
  expect([services.originalHashes(), refusals()]).toEqual([[sha256(picture)], []]);
});

test.each([
  ['nothing', ''],
  ['padding', '\0\0\0\0'],
  ['a trailer that ends like a picture', 'maker data\xff\xd9'],
])(
  'with every byte here and no job yet, one is left to send (%s after the end)',
  async (_, tail) => {
    const file = Buffer.concat([picture, Buffer.from(tail, 'latin1')]);
    await fallsSilent(`STOR ${NAME}`, file, file.length - 1);
    expect(await (await server.logIn()).upload(NAME, file.subarray(-1), 'APPE')).toMatch(/^226/);
    expect(services.originalHashes()).toEqual([sha256(file)]);
  },
);

test("a second camera's upload makes its job although its name was taken", async () => {
  const slow = await fallsSilent(`STOR ${NAME}`, picture.subarray(0, 50_000));
  await watcher.upload(NAME, larger);
  expect(await slow.ends(picture.subarray(50_000))).toMatch(/^226/);
  expect(services.originalHashes()).toEqual([larger, picture].map(sha256));
  await hasArrived(larger.length);
});

test('a dead link that ends inside a second image makes no job once it is displaced', async () => {
  const both = Buffer.concat([picture, larger]);
  const size = picture.length + 5000;
  const dead = await fallsSilent(`STOR ${NAME}`, both.subarray(0, size), size - 1);
  await watcher.upload(NAME, both.subarray(size - 1), 'APPE');
  expect(await dead.ends()).toMatch(/^426/);
  expect(services.originalHashes()).toEqual([sha256(both)]);
});

test.each([
  ['a delete', () => watcher.send(`DELE ${NAME}`), /^550/],
  [
    'a rename onto it',
    async () => (
      await watcher.upload('bundle_3/a.part', larger),
      watcher.rename('bundle_3/a.part', NAME)
    ),
    /^213 \d{6}$/,
  ],
])('%s takes the name from a dead link too', async (_, take, size) => {
  const dead = await fallsSilent(`STOR ${NAME}`, picture.subarray(0, 50_000));
  expect(await take()).toMatch(/^250/);
  await dead.isReset();
  expect(await watcher.send(`SIZE ${NAME}`)).toMatch(size);
});

test('a RAW is taken over and resumed like a picture, and kept once', async () => {
  const raw = Buffer.concat([Buffer.alloc(4), larger]);
  const name = '/bundle_3/a.CR3';
  await watcher.upload(name, raw.subarray(0, 100_000));
  const dead = await fallsSilent(`APPE ${name}`, raw.subarray(100_000, 200_000), 200_000);
  expect(await watcher.upload(name, raw.subarray(200_000), 'APPE')).toMatch(/^226/);
  await dead.isReset();
  expect(sha256(services.kept.at(-1).bytes())).toBe(sha256(raw));
  expect(sha256(await watcher.download(`RETR ${name}`))).toBe(sha256(raw));
});

describe('a resume of the wrong file is refused, and the name is free again', () => {
  test.each([
    [
      "another camera's running upload",
      (name) => fallsSilent(`STOR ${name}`, picture.subarray(0, 99_000)),
    ],
    ['the part of another picture', (name) => watcher.upload(name, picture.subarray(0, 99_000))],
    [
      "a picture that ends in its maker's trailer",
      (name) => watcher.upload(name, Buffer.concat([picture, Buffer.from('maker data')])),
    ],
  ])('%s', async (_, arrange) => {
    for (const name of [NAME, '/bundle_3/b.jpg']) {
      await arrange(name);
      const jobs = services.jobs.length;
      const size = Number((await watcher.send(`SIZE ${name}`)).slice(4));
      expect(await watcher.upload(name, larger.subarray(size), 'APPE')).toMatch(
        /^451 That name held a different picture/,
      );
      expect(services.jobs).toHaveLength(jobs);
      expect(await watcher.send(`SIZE ${name}`)).toMatch(/^550/);
    }
  });

  test('but a picture that is odd by itself gets through', async () => {
    const odd = insertAt(picture, picture.length - 2, Buffer.from('bytes that no block needs'));
    const resumeAt = async (cut) => {
      await watcher.upload(NAME, odd.subarray(0, cut));
      return watcher.upload(NAME, odd.subarray(cut), 'APPE');
    };
    expect([await resumeAt(50_000), await resumeAt(60_000)].map(parseFloat)).toEqual([451, 226]);
    expect(services.originalHashes()).toEqual([sha256(odd)]);
  });
});

(process.platform === 'linux' ? testWith('lftp') : test.skip)(
  'lftp needs three tries on a link that goes silent after each 40%',
  async () => {
    let transfers = 0;
    const link = await startBadLink(
      portsFrom(server.port, server.passivePorts.last),
      (isControl) => {
        if (isControl) return {};
        transfers += 1;
        const afterBytes = Math.ceil(larger.length * 0.4);
        return { afterBytes, then: 'silence', onFault: () => link.silence() };
      },
    );
    const script = [
      'set ftp:ssl-allow no; set ftp:prefer-epsv yes; set net:timeout 2; set net:max-retries 5',
      'set net:reconnect-interval-base 1; set net:reconnect-interval-multiplier 1',
      `open -u anna,secret -p ${server.port} ${RELAY_HOST}; cd bundle_3; put a.jpg`,
    ];
    const { status, stderr } = await runProgram('lftp', ['-c', script.join('; ')], onDisk(larger));
    await link.close();
    expect([status, stderr, transfers]).toEqual([0, '', 3]);
    expect([services.originalHashes(), refusals()]).toEqual([[sha256(larger)], []]);
  },
);
