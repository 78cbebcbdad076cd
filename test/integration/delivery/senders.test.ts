import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { gallerySender } from '../../../src/delivery/gallery/sender';
import { Mailer } from '../../../src/delivery/mail/mailer';
import { mailSender } from '../../../src/delivery/mail/sender';
import { Rclone } from '../../../src/delivery/rclone/program';
import { RcloneSender } from '../../../src/delivery/rclone/sender';
import { DeliveryError } from '../../../src/delivery/types';
import { Galleries } from '../../../src/files/galleries';
import { Resizer } from '../../../src/files/resizing/resizer';
import { CLOUD_SECRET, cloudStorage } from '../../support/cloud';
import { courierBench } from '../../support/courier';
import '../../support/native-errors';
import { freePorts } from '../../support/ports';
import { smtpServer } from '../../support/smtp';
import { waitFor } from '../../support/wait';

const bench = courierBench();
const [smtp, cloud] = [smtpServer(), cloudStorage({ s3: true })];
const resizer = new Resizer();
afterAll(() => resizer.close());
let places = 0;

/** `broken` gives the same place with a fault that only a person can mend. */
function placeFor(sender, target, broken, files) {
  return {
    send: (outgoing, signal = new AbortController().signal) =>
      sender.send(target, outgoing, signal),
    test: () => sender.test(target),
    broken: broken && placeFor(broken.sender ?? sender, { ...target, ...broken.target }),
    files,
  };
}

function remote(name) {
  const target = { type: 'rclone', remote: name, remotePath: `pictures/${++places}/new folder` };
  const sender = new RcloneSender(new Rclone(cloud.config), bench.folder());
  const broken = { target: { remote: `${name}-wrong` } };
  return placeFor(sender, target, broken, () => cloud.filesIn(`${name}:${target.remotePath}`));
}

const TYPES = {
  async 'FTP (test double)'() {
    const { server, courier } = await bench.scripted({ password: 'open-sesame' });
    const sender = {
      send: (changes, outgoing, signal) => courier.send(outgoing, changes, signal),
      test: (changes) => courier.test(changes),
    };
    const files = () => new Map([...server.files].map(([path, bytes]) => [path.slice(1), bytes]));
    return placeFor(sender, {}, { target: { password: 'wrong-secret' } }, files);
  },
  gallery() {
    const galleries = new Galleries(bench.folder(), { resizer, disk: { requireReserve() {} } });
    const broken = { target: { expiresAt: '2020-01-01T00:00:00.000Z' } };
    const target = { type: 'gallery', id: 1, expiresAt: null };
    return placeFor(gallerySender(galleries), target, broken, async (names = []) => {
      const paths = names.map((name) => [name, galleries.pathOf(1, name, 'full')]);
      const there = paths.filter(([, path]) => existsSync(path));
      expect((await galleries.filesOf(1)).size).toBe(there.length * 3);
      return new Map(there.map(([name, path]) => [name, readFileSync(path)]));
    });
  },
  mail() {
    // Jest's own process cannot be told to trust the certificate.
    const url = `${smtp.settings.SMTP_URL}?tls.rejectUnauthorized=false`;
    const through = (each) => mailSender(new Mailer({ url: each, from: 'desk@example.com' }));
    const to = `editor${++places}@example.com`;
    const broken = { sender: through(url.replace(/desk:[^@]+/, 'desk:wrong-secret')) };
    return placeFor(through(url), { type: 'mail', to }, broken, async () => {
      // The server prints its messages in order, so behind this one none is missing.
      const last = `last${++places}@example.com`;
      await new Mailer({ url, from: 'desk@example.com' }).send({ to: last });
      await waitFor(() => smtp.to(last)[0]);
      const files = smtp.to(to).flatMap((message) => message.files);
      return new Map(files.map(({ name, base64 }) => [name, Buffer.from(base64, 'base64')]));
    });
  },
  'rclone to WebDAV': () => remote('dav'),
  'rclone to S3': () => remote('s3'),
};
const TESTS = { mail: smtp.test, 'rclone to WebDAV': cloud.test, 'rclone to S3': cloud.testWithS3 };

async function file(remoteName, seed = 1) {
  const [bytes, path] = [await drawPicture({ seed }), join(bench.folder(), 'copy.jpg')];
  writeFileSync(path, bytes);
  return { content: { path }, remoteName, bytes };
}

/** The same picture behind a new header, as a rewritten copy is sent. */
function withComment({ content, remoteName, bytes }, text) {
  const head = Buffer.from([0xff, 0xd8, 0xff, 0xfe, 0, text.length + 2, ...Buffer.from(text)]);
  return {
    content: { ...content, head, start: 2 },
    remoteName,
    bytes: Buffer.concat([head, bytes.subarray(2)]),
  };
}

async function expectOnly(place, ...wanted) {
  const files = await place.files(wanted.map(({ remoteName }) => remoteName));
  const inHex = (pairs) =>
    Object.fromEntries(pairs.map(([name, bytes]) => [name, bytes.toString('hex')]));
  expect(inHex([...files])).toEqual(
    inHex(wanted.map(({ remoteName, bytes }) => [remoteName, bytes])),
  );
}

describe.each(Object.keys(TYPES))('every sender: %s', (type) => {
  const [it, open] = [TESTS[type] ?? test, TYPES[type]];

  it('delivers whole files under their own names, whatever those look like', async () => {
    const place = await open();
    const names = ['Łódź 100%.jpg', '--config=x.jpg', 'dav:other [1] #2?.jpg'];
    const files = await Promise.all(names.map(file));
    for (const { remoteName, ...rest } of files) {
      const { remotePath } = await place.send({ remoteName, ...rest });
      expect(remotePath.split('/').at(-1)).toBe(remoteName);
    }
    await expectOnly(place, ...files);
  });

  it('replaces a picture by a correction of the same size', async () => {
    const [place, original] = [await open(), await file('a.jpg')];
    await place.send(withComment(original, 'Kok'));
    const corrected = { ...withComment(original, 'Kop'), replaces: true };
    await place.send(corrected);
    await expectOnly(place, corrected);
  });

  it('sends nothing for a name that would leave its folder or its line, or once it is cut', async () => {
    const place = await open();
    for (const name of ['../a.jpg', 'a/b.jpg', 'a.jpg\r\nBcc: x@example.com', ''])
      await expect(place.send(await file(name))).rejects.toMatchObject({ retryable: false });
    const reason = new Error('Cancelled');
    await expect(place.send(await file('a.jpg'), AbortSignal.abort(reason))).rejects.toBe(reason);
    await expectOnly(place);
  });

  it('tests without leaving anything, and names a fault without its secret', async () => {
    const place = await open();
    expect(await place.test()).toMatchObject({ success: true });
    const failure = await place.broken.send(await file('a.jpg')).catch((error) => error);
    expect(failure).toBeInstanceOf(DeliveryError);
    const { success, message } = await place.broken.test();
    expect(success).toBe(false);
    for (const words of [failure.message, message]) {
      expect(words).toMatch(type === 'gallery' ? /has expired/ : /^Login failed/);
      expect(words).not.toMatch(new RegExp(`wrong-secret|${CLOUD_SECRET}`));
    }
    await expectOnly(place);
  });
});

describe('rclone', () => {
  const send = async (config, changes = {}, scratch = bench.folder()) =>
    new RcloneSender(new Rclone(config), scratch).send(
      { type: 'rclone', remote: 'dav', remotePath: 'in', ...changes },
      withComment(await file('IMG 401.jpg'), 'Kok'),
      new AbortController().signal,
    );

  cloud.test('takes a server that is down for an outage, and leaves no copy behind', async () => {
    const [config, scratch] = [join(bench.folder(), 'rclone.conf'), bench.folder()];
    writeFileSync(config, `[dav]\ntype = webdav\nurl = http://127.0.0.1:${await freePorts()}\n`);
    await expect(send(config, {}, scratch)).rejects.toMatchObject({
      fault: 'server',
      message: expect.stringContaining('connection refused'),
    });
    expect(readdirSync(scratch)).toEqual([]);
  });

  cloud.test('ends with a server that is killed', async () => {
    const [config, port] = [join(bench.folder(), 'rclone.conf'), await freePorts()];
    writeFileSync(config, `[dav]\ntype = webdav\nurl = http://127.0.0.1:${port}\n`);
    const silent = createServer().listen(port, '127.0.0.1');
    const program = require.resolve('../../../dist/src/delivery/rclone/program');
    const script = `new (require(process.argv[1]).Rclone)(process.argv[2]).run(['lsf'], ['dav:'], new AbortController().signal)`;
    const server = spawn(process.execPath, ['-e', script, program, config]);
    const [socket] = await once(silent, 'connection');
    socket.on('error', () => undefined).resume();
    server.kill('SIGKILL');
    await waitFor(() => socket.destroyed, 'rclone to hang up', 30_000);
    silent.close();
  });

  cloud.testWithS3('says that a bucket is missing', async () => {
    const target = { type: 'rclone', remote: 's3', remotePath: 'pictrues/final' };
    const { message } = await new RcloneSender(new Rclone(cloud.config), '').test(target);
    expect(message).toBe('Folder failed: the bucket of s3:pictrues/final does not exist');
  });

  cloud.test('uses only a remote that is in the file', async () => {
    const folder = bench.folder();
    for (const remote of [':local', 'dav,url=x', ''])
      await expect(send(cloud.config, { remote, remotePath: folder })).rejects.toThrow(
        'has no remote',
      );
    expect(readdirSync(folder)).toEqual([]);
  });
});
