import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { condaProgram, onPath } from './conda-forge';
import { freePorts } from './ports';
import { scratchFolders } from './scratch';
import { waitFor } from './wait';

export const CLOUD_SECRET = 'cloud-secret-1';

function skipping(reason) {
  process.stderr.write(`Some tests are skipped, as ${reason}\n`);
  return (name, body) => test.skip(`${name} (skipped: ${reason})`, body);
}

/**
 * Call at the top of a test file, before `sharedServer`. The real rclone, with a config file whose remotes are
 * `dav`, a WebDAV server, and with `s3` also a SeaweedFS of that name. `dav-wrong` and `s3-wrong` have a wrong secret.
 */
export function cloudStorage({ s3 = false } = {}) {
  const hasRclone = !!onPath('rclone');
  if (!hasRclone && process.env.CI === 'true') throw new Error('rclone is not installed');
  const weed = s3 && hasRclone && condaProgram('weed', 'seaweedfs=4.18');
  const children = new Map();
  afterAll(() => Promise.all([...children.keys()].map(stop)));
  const folder = scratchFolders()();
  const config = join(folder, 'rclone.conf');
  let port;

  const rclone = async (...args) =>
    (
      await promisify(execFile)('rclone', [`--config=${config}`, '--retries=1', ...args], {
        encoding: 'buffer',
        env: { PATH: process.env.PATH },
        maxBuffer: 1 << 26,
      })
    ).stdout;

  async function start(name, program, args, serverPort) {
    children.set(name, spawn(program, args, { stdio: 'ignore', cwd: folder }));
    await waitFor(() => fetch(`http://127.0.0.1:${serverPort}`), `the ${name} server`);
  }

  async function stop(name) {
    const child = children.get(name);
    if (child?.exitCode === null && child.kill('SIGKILL')) await once(child, 'close');
    children.delete(name);
  }

  function startWebDav() {
    const flags = [`--addr=127.0.0.1:${port}`, '--user=desk', `--pass=${CLOUD_SECRET}`];
    return start(
      'WebDAV',
      'rclone',
      ['serve', 'webdav', `--config=${config}`, ...flags, 'dav'],
      port,
    );
  }

  async function startS3() {
    const credentials = [{ accessKey: 'desk', secretKey: CLOUD_SECRET }];
    const actions = ['Admin', 'Read', 'Write', 'List'];
    writeFileSync(
      join(folder, 's3.json'),
      JSON.stringify({ identities: [{ name: 'desk', credentials, actions }] }),
    );
    const ports = ['s3', 'master', 'volume', 'filer'].flatMap((part, index) => [
      `-${part}.port=${port + 1 + index}`,
      `-${part}.port.grpc=${port + 5 + index}`,
    ]);
    const flags =
      `-ip=127.0.0.1 -ip.bind=127.0.0.1 -dir=s3 -s3 -s3.config=s3.json -s3.port.iceberg=0
      -filer.localSocket=filer.sock -s3.localSocket=s3.sock -master.telemetry=false
      -master.electionTimeout=1s -master.volumeSizeLimitMB=64 -volume.max=40`.split(/\s+/);
    await start('S3', weed, ['server', ...flags, ...ports], port + 1);
    await waitFor(() => rclone('copyto', join(folder, 's3.json'), 's3:pictures/ready'));
  }

  beforeAll(async () => {
    if (!hasRclone) return;
    port = await freePorts(9);
    for (const name of ['dav', 's3']) mkdirSync(join(folder, name));
    const sections = [];
    for (const [ending, secret] of [
      ['', CLOUD_SECRET],
      ['-wrong', 'wrong-secret'],
    ]) {
      sections.push(
        `[dav${ending}]\ntype = webdav\nurl = http://127.0.0.1:${port}\nuser = desk\npass = ${await rclone('obscure', secret)}`,
        `[s3${ending}]\ntype = s3\nprovider = SeaweedFS\nendpoint = http://127.0.0.1:${port + 1}\naccess_key_id = desk\nsecret_access_key = ${secret}\n`,
      );
    }
    writeFileSync(config, sections.join('\n'));
    await Promise.all([startWebDav(), weed && startS3()]);
  });

  const testWithRclone = hasRclone ? test : skipping('rclone is not installed');
  return {
    config,
    test: testWithRclone,
    testWithS3:
      weed || !s3 ? testWithRclone : skipping('neither SeaweedFS nor micromamba is installed'),
    startWebDav,
    stopWebDav: () => stop('WebDAV'),
    /** Every file under `remote:folder`, with its bytes. */
    async filesIn(place) {
      const listing = await rclone('lsjson', '--recursive', '--files-only', '--', place).catch(
        (error) => (error.code === 3 ? '[]' : Promise.reject(error)),
      );
      const files = new Map();
      for (const { Path } of JSON.parse(listing))
        files.set(Path, await rclone('cat', '--', `${place}/${Path}`));
      return files;
    },
  };
}
