// Four ways to get pictures to the agencies. Each `send` resolves to the clock's time at its start.
import { execFile, fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { Client as FtpClient } from 'basic-ftp';
import { exiftoolPath } from 'exiftool-vendored';
import { clockMs } from './figures.mjs';
import { until } from './stage.mjs';

const AT_A_TIME = 4;

/** Each hand takes the next picture when it is done with the last. */
async function share(pictures, hands, send) {
  const queue = pictures.values();
  const start = clockMs();
  await Promise.all(
    hands.map(async (hand) => {
      for (const picture of queue) await send(picture, hand);
    }),
  );
  return start;
}

const times = (count, make) => Promise.all(Array.from({ length: count }, make));

async function logIn(defer, { host, port, username, password }) {
  const ftp = new FtpClient();
  defer(() => ftp.close());
  await ftp.connect(host, port);
  await ftp.login(username, password);
  return ftp;
}

export async function imageBundle(server, sinks) {
  const { id, folder } = await server.addBundle('Press', sinks.destinations);
  const cameras = await times(AT_A_TIME, server.camera);
  const jobsThatAre = (status) => server.api.get(`/api/jobs?bundle_id=${id}&status=${status}`);
  return {
    send: (pictures) =>
      share(pictures, cameras, ({ name, head, tail }, camera) =>
        camera.upload(`${folder}/${name}`, [head, tail]),
      ),
    settled: () =>
      until('the jobs to end', async () => (await jobsThatAre('processing')).length === 0),
  };
}

/** The best that a short script does. It gets its pictures by FTP, as we do. */
export async function yardstick({ folder, defer }, sinks) {
  const account = { username: 'camera', password: 'camera-secret' };
  const orders = {
    folder: await mkdtemp(join(folder, 'yardstick-')),
    account,
    servers: sinks.servers.slice(0, sinks.agencies.length),
    atATime: AT_A_TIME,
  };
  const child = fork(new URL('./yardstick-process.mjs', import.meta.url), [JSON.stringify(orders)]);
  defer(() => child.disconnect());
  const [port] = await once(child, 'message');
  const cameras = await times(AT_A_TIME, () =>
    logIn(defer, { host: '127.0.0.1', port, ...account }),
  );
  return {
    send: (pictures) =>
      share(pictures, cameras, ({ name, head, tail }, camera) =>
        camera.uploadFrom(Readable.from([head, tail]), name),
      ),
  };
}

/** What a user would write first: ExifTool to read and rewrite, curl to send. It needs no upload. */
export async function script(stage, sinks) {
  const steps = sinks.agencies.flatMap(({ host, port, password, shell }) => {
    const send = (file) => `curl -sS -u curl:${password} -T ${file} "ftp://${host}:${port}/$2"`;
    if (!shell) return [send('"$2"')];
    const tags = ['IPTC:Caption-Abstract', 'XMP-dc:Description'].map((tag) => `-${tag}="${shell}"`);
    const rewrite = `"$1" -q ${tags.join(' ')} -o "copy-$2" "$2"`;
    return [rewrite, send('"copy-$2"'), 'rm "copy-$2"'];
  });
  const text = ['caption=$("$1" -s3 -XMP-dc:Description "$2")', ...steps].join('\n');
  const env = { PATH: process.env.PATH };
  const exiftool = await exiftoolPath();
  return {
    async send(pictures) {
      const cwd = await mkdtemp(join(stage.folder, 'card-'));
      for (const { name, head, tail } of pictures) await writeFile(join(cwd, name), [head, tail]);
      const start = await share(pictures, Array.from({ length: AT_A_TIME }), ({ name }) =>
        promisify(execFile)('sh', ['-ec', text, 'script', exiftool, name], { cwd, env }),
      );
      await rm(cwd, { recursive: true });
      return start;
    },
  };
}

/** The limit: the same bytes from memory to six servers, on connections that are already open. */
export async function bareCopy({ defer }, sinks) {
  const hands = await times(AT_A_TIME, () =>
    Promise.all(sinks.servers.map((each) => logIn(defer, each))),
  );
  return {
    isBareCopy: true,
    send: (pictures) =>
      share(pictures, hands, ({ name, head, tail }, connections) =>
        Promise.all(connections.map((ftp) => ftp.uploadFrom(Readable.from([head, tail]), name))),
      ),
  };
}
