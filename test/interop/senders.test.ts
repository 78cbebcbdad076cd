import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { drawPicture } from '../../src/cli/demo/pictures';
import { runProgram, testWith } from '../support/ftp-programs';
import { ingestServers } from '../support/ingest-server';
import { sha256 } from '../support/jpeg-bytes';
import { scratchFolders } from '../support/scratch';

const start = ingestServers();
const folder = scratchFolders()();
const NAME = 'Müller -a 1.jpg';
let picture, server, services;

beforeAll(async () => {
  picture = await drawPicture({ width: 800, height: 600, grain: true });
  writeFileSync(join(folder, NAME), picture);
  writeFileSync(join(folder, 'cut.jpg'), picture.subarray(0, 300_000));
  writeFileSync(join(folder, 'empty.jpg'), '');
});
beforeEach(async () => {
  server = await start();
  services = server.services;
  writeFileSync(join(folder, 'ca.pem'), server.cert);
});

function expectJobs(...filenames) {
  expect(services.jobs).toMatchObject(filenames.map((filename) => ({ filename, bundleId: 3 })));
  expect(services.originalHashes()).toEqual(filenames.map(() => sha256(picture)));
  expect(server.logged).toEqual([]);
}

describe('curl', () => {
  const curl = (path, ...args) =>
    runProgram(
      'curl',
      ['-sS', '-u', 'anna:secret', ...args, `ftp://127.0.0.1:${server.port}/${path}`],
      folder,
    );

  testWith('curl')('uploads by EPSV and by PASV, into new folders', async () => {
    expect(await curl('bundle_3/', '-T', NAME)).toMatchObject({ status: 0 });
    const nested = await curl('bundle_3/a/b/', '-T', NAME, '--disable-epsv', '--ftp-create-dirs');
    expect(nested).toMatchObject({ status: 0 });
    expect((await curl('bundle_3/a/b/')).stdout).toContain(NAME);
    expectJobs(NAME, NAME);
  });

  testWith('curl')('fails on a cut picture, and resumes it', async () => {
    expect((await curl('bundle_3/a.jpg', '-T', 'cut.jpg')).stderr).toContain('451');
    expect(await curl('bundle_3/a.jpg', '-T', NAME, '-C', '-')).toMatchObject({ status: 0 });
    expectJobs('a.jpg');
  });

  testWith('curl')('is stopped when ASCII mode would ruin the picture', async () => {
    expect((await curl('bundle_3/a.jpg', '-T', NAME, '-B', '--crlf')).stderr).toContain('550');
    expectJobs();
  });
});

describe('lftp', () => {
  const lftp = (script) =>
    runProgram(
      'lftp',
      [
        '--norc',
        '-c',
        `set cmd:fail-exit yes; set net:max-retries 1; set net:reconnect-interval-base 0; set ssl:ca-file ca.pem; open -u anna,secret -p ${server.port} 127.0.0.1; ${script}`,
      ],
      folder,
    );

  testWith('lftp')('uploads under a temporary name, and lists', async () => {
    const { status, stdout } = await lftp(
      `set xfer:use-temp-file yes; set xfer:temp-file-name *.part; cd bundle_3; put "${NAME}"; cls -l`,
    );
    expect(status).toBe(0);
    expect(stdout).toMatch(new RegExp(`^${picture.length} .*${NAME}\n$`));
    expectJobs(NAME);
  });

  // A full TLS 1.3 handshake is followed by tickets, which lftp never reads.
  testWith('lftp')('loses no bytes when it does not resume its TLS session', async () => {
    const settings = 'set ftp:ssl-force yes; set ftp:ssl-protect-data yes; set ftp:ssl-copy-sid no';
    const puts = `put "${NAME}";`.repeat(5);
    const { status } = await lftp(`${settings}; cd bundle_3; ${puts}`);
    expect([status, services.notes]).toEqual([0, []]);
    expectJobs(...Array(5).fill(NAME));
  });

  testWith('lftp')('resumes a cut picture, and shows why a folder is refused', async () => {
    await (await server.logIn()).upload('bundle_3/a.jpg', picture.subarray(0, 300_000));
    expect(await lftp(`put -c "${NAME}" -o bundle_3/a.jpg`)).toMatchObject({ status: 0 });
    expect((await lftp('cd bundle_2')).stderr).toContain('Upload to /bundle_1, /bundle_3');
    expectJobs('a.jpg');
  });
});

testWith('python3')("Python's ftplib aborts an upload, resumes it and lists it", async () => {
  const script = `
import ftplib, sys
ftp = ftplib.FTP()
ftp.connect('127.0.0.1', int(sys.argv[1]))
ftp.login('anna', 'secret')
ftp.cwd('bundle_3')
ftp.voidcmd('TYPE I')
name = sys.argv[2]
with open(name, 'rb') as source:
    with ftp.transfercmd('STOR ' + name) as data:
        data.sendall(source.read(200000))
        print(ftp.abort()[:3], ftp.getresp()[:3])
    source.seek(ftp.size(name) if name in ftp.nlst() else 0)
    ftp.voidcmd('TYPE I')
    print(ftp.storbinary('STOR ' + name, source, rest=source.tell()))
print([(name, facts['size']) for name, facts in ftp.mlsd()])
ftp.quit()`;
  expect(await runProgram('python3', ['-c', script, String(server.port), NAME], folder)).toEqual({
    status: 0,
    stdout: `426 226\n226 Accepted for bundle_3\n[('${NAME}', '${picture.length}')]\n`,
    stderr: '',
  });
  expectJobs(NAME);
});

test('basic-ftp makes folders, sees a refusal, appends and lists', async () => {
  const client = await server.basicFtp();
  await client.ensureDir('/bundle_3/day 1');
  await expect(client.uploadFrom(join(folder, 'cut.jpg'), NAME)).rejects.toMatchObject({
    code: 451,
  });
  await client.appendFrom(join(folder, NAME), NAME, { localStart: await client.size(NAME) });
  expect(await client.list()).toMatchObject([{ name: NAME, size: picture.length }]);
  expectJobs(NAME);
});

// These releases send data in clear after PROT P in active mode: https://github.com/curl/curl/issues/10666
const curlLacksActiveTls = /^curl 7\.8[78]\./.test(spawnSync('curl', ['--version']).stdout);

describe.each([
  ['plain', 'passive'],
  ['plain', 'active'],
  ['TLS', 'passive'],
  ['TLS', 'active'],
])('%s, %s', (security, mode) => {
  const [isTls, isActive] = [security === 'TLS', mode === 'active'];
  const ftplib = `
import ftplib, ssl, sys
from concurrent.futures import ThreadPoolExecutor
port, source, *names = sys.argv[1:]
def send(name):
    ftp = ${isTls ? "ftplib.FTP_TLS(context=ssl.create_default_context(cafile='ca.pem'))" : 'ftplib.FTP()'}
    ftp.connect('127.0.0.1', int(port))
    ftp.login('anna', 'secret')
    ${isTls ? 'ftp.prot_p()' : ''}
    ftp.set_pasv(${isActive ? 'False' : 'True'})
    ftp.storbinary('STOR bundle_3/' + name, open(source, 'rb'))
    assert name in ftp.nlst('bundle_3')
    ftp.quit()
list(ThreadPoolExecutor(len(names)).map(send, names))`;

  const senders = {
    curl: (source, names) => [
      ...['-sS', '-u', 'anna:secret', '--no-progress-meter', '--parallel', '--parallel-immediate'],
      ...(isTls ? ['--ssl-reqd', '--cacert', 'ca.pem'] : []),
      ...(isActive ? ['--ftp-port', '127.0.0.1'] : []),
      ...names.flatMap((name) => ['-T', source, `ftp://127.0.0.1:${server.port}/bundle_3/${name}`]),
    ],
    lftp: (source, names) => [
      '--norc',
      '-c',
      [
        'set cmd:fail-exit yes; set net:max-retries 1; set ssl:ca-file ca.pem',
        `set ftp:ssl-allow ${isTls}; set ftp:ssl-force ${isTls}; set ftp:ssl-protect-data yes`,
        `set ftp:passive-mode ${!isActive}; set ftp:auto-passive-mode no`,
        `open -u anna,secret -p ${server.port} 127.0.0.1`,
        ...names.map((name) => `put "${source}" -o bundle_3/${name} &`),
        'wait all; cls bundle_3',
      ].join('\n'),
    ],
    python3: (source, names) => ['-c', ftplib, String(server.port), source, ...names],
  };

  for (const [program, argumentsFor] of Object.entries(senders)) {
    if (program === 'curl' && isTls && isActive && curlLacksActiveTls) {
      test.skip('curl (skipped: 7.87 and 7.88 cannot do TLS in active mode)', () => {});
      continue;
    }
    testWith(program)(`${program} sends 20 pictures at once, and an empty probe`, async () => {
      const names = Array.from({ length: 20 }, (_, index) => `${index}.jpg`);
      for (const args of [argumentsFor(NAME, names), argumentsFor('empty.jpg', ['probe.jpg'])]) {
        expect(await runProgram(program, args, folder)).toMatchObject({ status: 0, stderr: '' });
      }
      expect(services.notes).toMatchObject([{ outcome: 'ignored', size: 0 }]);
      expect(services.jobs.map(({ filename }) => filename).sort()).toEqual(names.sort());
      expect(services.originalHashes()).toEqual(Array(20).fill(sha256(picture)));
      expect(server.logged).toEqual([]);
    });
  }
});
