// IMAGEBUNDLE_TEST_PICTURES and IMAGEBUNDLE_TEST_SEED make it longer, or another one.
import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { drawPicture } from '../../src/cli/demo/pictures';
import { portsFrom, RELAY_HOST, startBadLink } from '../support/bad-link';
import { runProgram } from '../support/ftp-programs';
import { ADMIN_FTP, sharedServer } from '../support/imagebundle';
import { sha256 } from '../support/jpeg-bytes';
import { describeWithServers, realServers } from '../support/real-servers';
import { scratchFolders } from '../support/scratch';
import { waitFor } from '../support/wait';

const PICTURES = Number(process.env.IMAGEBUNDLE_TEST_PICTURES ?? 30);
const SEED = Number(process.env.IMAGEBUNDLE_TEST_SEED ?? 1);
const CAMERAS = 3;
const PATIENCE_MS = 240_000 + PICTURES * 3000;
/** How long a silent link stays open at most. */
const SILENCE_MS = 5000;

/**
 * For one seed, a side's connections meet the same fates in the same order. Two in seven data
 * connections meet a fault. Every control connection does, or the first sound one would be kept.
 */
function fates(side, controlBytes, dataBytes) {
  const [control, data] = [
    [controlBytes, 0],
    [dataBytes, 10],
  ].map(([mostBytes, sound], kind) => {
    const fate = fc.record({
      then: fc.constantFrom('reset', 'close', 'silence', 'stall', ...Array(sound).fill(undefined)),
      afterBytes: fc.nat(mostBytes),
      stallMs: fc.nat(3000),
      bytesPerSecond: fc.constantFrom(400_000, undefined, undefined, undefined),
    });
    return fc.sample(fate, { seed: SEED * 10 + side * 2 + kind, numRuns: 5000, unbiased: true });
  });
  return (isControl) => (isControl ? control : data).shift() ?? {};
}

/** Takes each picture away as soon as it shows, as an agency does, so every copy is seen. */
function collect({ uploads, home }, arrivals) {
  for (const name of readdirSync(uploads).filter((each) => each.endsWith('.jpg'))) {
    const taken = join(home, 'taken');
    renameSync(join(uploads, name), taken);
    arrivals.push({ name, sha256: sha256(readFileSync(taken)) });
  }
}

describeWithServers('over links that cut, stall and throttle', () => {
  const { start } = realServers();
  const product = sharedServer();
  const newFolder = scratchFolders();
  const ends = [];
  afterEach(() => Promise.all(ends.splice(0).map((end) => end())));

  async function badLink(ports, fateOf) {
    const link = await startBadLink(ports, fateOf);
    const timer = setInterval(link.resetSilent, SILENCE_MS);
    ends.push(() => (clearInterval(timer), link.close()));
    return link;
  }

  async function agency(name, type, bundle_id, fateOf) {
    const server = await start(name, type);
    const link = await badLink(portsFrom(...server.ports), fateOf);
    const { username, password } = server.settings;
    const { id } = await product.admin.post('/api/destinations', {
      ...{ bundle_id, name, destination_type: type, host: RELAY_HOST, port: server.port },
      ...{ username, password, remote_path: 'uploads' },
    });
    const arrivals = [];
    const poller = setInterval(() => collect(server, arrivals), 200);
    ends.push(() => clearInterval(poller));
    return { id, name, link, arrivals, collect: () => collect(server, arrivals) };
  }

  test(
    `${PICTURES} pictures from lftp reach vsftpd and OpenSSH intact`,
    async () => {
      const folder = newFolder();
      const sent = new Map();
      let size;
      for (let seed = 0; seed < PICTURES; seed++) {
        const bytes = await drawPicture({ seed, width: 640, height: 480, grain: true });
        writeFileSync(join(folder, `P${seed}.jpg`), bytes);
        sent.set(`P${seed}.jpg`, sha256(bytes));
        size = bytes.length;
      }
      const bundle = await product.admin.post('/api/bundles', { name: 'Soak' });
      const agencies = [
        await agency('vsftpd', 'ftp', bundle.id, fates(0, 1500, size)),
        await agency('sshd', 'sftp', bundle.id, fates(1, size * 8, 0)),
      ];
      const rules = [{ type: 'distribute_all', destination_ids: agencies.map(({ id }) => id) }];
      await product.admin.put(`/api/bundles/${bundle.id}`, { version: 1, rules });

      const { FTP_PORT, FTP_PASV_PORTS } = product.settings;
      const stadium = await badLink(
        [FTP_PORT, ...portsFrom(...FTP_PASV_PORTS.split('-').map(Number))],
        fates(2, 1500, size),
      );
      const camera = (_, number) => {
        const script = [
          'set ftp:ssl-allow no; set ftp:prefer-epsv yes; set net:timeout 2; set net:max-retries 0',
          'set net:reconnect-interval-base 1; set net:reconnect-interval-multiplier 1; set cmd:fail-exit yes',
          `open -u ${ADMIN_FTP.user},${ADMIN_FTP.password} -p ${FTP_PORT} ${RELAY_HOST}; cd ${bundle.upload_folder}`,
          ...[...sent.keys()]
            .filter((_name, index) => index % CAMERAS === number)
            .map((name) => `put ${name}`),
        ];
        return runProgram('lftp', ['-c', script.join('; ')], folder, PATIENCE_MS);
      };
      const cameras = await Promise.all(Array.from({ length: CAMERAS }, camera));
      expect(cameras).toMatchObject(Array(CAMERAS).fill({ status: 0 }));

      const count = async (status) =>
        (await product.admin.get(`/api/jobs?status=${status}&limit=1000`)).length;
      const isIdle = async () => (await count('pending')) + (await count('processing')) === 0;
      await waitFor(isIdle, 'every job to end', PATIENCE_MS);
      const figures = agencies.map(({ name, link, arrivals, collect }) => {
        collect();
        const intact = arrivals.filter((each) => sent.get(each.name) === each.sha256);
        const arrived = new Set(intact.map((each) => each.name)).size;
        const [lost, damaged] = [PICTURES - arrived, arrivals.length - intact.length];
        return { name, lost, damaged, sentAgain: intact.length - arrived, faults: link.faults };
      });
      const failed = (await count('failed')) + (await count('partial'));
      const report = [
        { pictures: PICTURES, seed: SEED, failed, faults: stadium.faults },
        ...figures,
      ];
      process.stderr.write(`${report.map((line) => JSON.stringify(line)).join('\n')}\n`);
      expect(figures).toMatchObject(Array(2).fill({ lost: 0, damaged: 0 }));
      expect(failed).toBe(0);
      for (const { faults } of report)
        expect(faults.reset + faults.close + faults.silence).toBeGreaterThan(0);
    },
    2 * PATIENCE_MS,
  );
});
