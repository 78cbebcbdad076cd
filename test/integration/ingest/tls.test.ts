import { once } from 'node:events';
import { Duplex } from 'node:stream';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { ingestServers } from '../../support/ingest-server';
import { sha256 } from '../../support/jpeg-bytes';
import { waitFor } from '../../support/wait';

const start = ingestServers();
let picture, gainMap;
beforeAll(async () => {
  picture = await drawPicture({ width: 640, height: 480, grain: true });
  gainMap = await drawPicture({ seed: 2 });
});

/** Uploads under TLS and closes without close_notify, after `alter` has had the encrypted bytes. */
async function uploadAbruptly(client, bytes, alter = (records) => records) {
  const data = await client.dial(await client.passivePort());
  await client.send('STOR bundle_1/a.jpg');
  const records = [];
  let isSecure = false;
  const wire = new Duplex({
    read() {},
    write(chunk, _encoding, done) {
      if (isSecure) records.push(chunk);
      else data.write(chunk);
      done();
    },
  });
  data.on('data', (chunk) => wire.push(chunk));
  const secure = await client.encrypt(wire);
  isSecure = true;
  await new Promise((resolve) => secure.write(bytes, resolve));
  data.end(alter(Buffer.concat(records)));
  return client.reply();
}

describe.each(['TLSv1.2', 'TLSv1.3'])('under %s', (maxVersion) => {
  let server, client;
  beforeEach(async () => {
    server = await start();
    client = await server.logIn('anna', { maxVersion });
  });

  test('pictures go up and come back, and PROT C returns the data to clear', async () => {
    expect(await client.upload('bundle_1/a.jpg', picture)).toMatch(/^226/);
    expect(sha256(await client.download('RETR bundle_1/a.jpg'))).toBe(sha256(picture));
    expect(await client.send('PROT C')).toMatch(/^200/);
    client.protectsData = false;
    expect(await client.upload('bundle_1/b.jpg', picture)).toMatch(/^226/);
    expect(server.services.originalHashes()).toEqual(Array(2).fill(sha256(picture)));
    expect(await client.send('AUTH TLS')).toMatch(/^503/);
    expect(await client.send('PROT S')).toMatch(/^536/);
  });

  test('the handshake may resume the session, and come with the data before STOR', async () => {
    const data = await client.encrypt(await client.dial(await client.passivePort()));
    expect(data.isSessionReused()).toBe(true);
    await once(data.end(gainMap), 'finish');
    await client.send('STOR bundle_1/a.jpg');
    expect(await client.reply()).toMatch(/^226/);
    expect(server.services.originalHashes()).toEqual([sha256(gainMap)]);
  });

  test('whole files need no close_notify, whatever their trailer', async () => {
    const files = [[], [gainMap], [Buffer.from('maker data')]].map((trailer) =>
      Buffer.concat([picture, ...trailer]),
    );
    for (const file of files) expect(await uploadAbruptly(client, file)).toMatch(/^226/);
    expect(server.services.originalHashes()).toEqual(files.map(sha256));
  });

  test('a cut or damaged upload gets no 226', async () => {
    const cutRecord = (records) => records.subarray(0, -9);
    const damage = (records) => records.fill(0, records.length - 9);
    for (const [bytes, code, alter] of [
      [picture.subarray(0, 50_000), 451],
      [Buffer.concat([picture, gainMap.subarray(0, 500)]), 426],
      [Buffer.concat([picture, Buffer.alloc(40_000, 1)]), 426, cutRecord],
      [Buffer.concat([picture, Buffer.alloc(40_000, 1)]), 426, damage],
      [picture.subarray(0, 100), 426, cutRecord],
    ]) {
      expect(parseInt(await uploadAbruptly(client, bytes, alter))).toBe(code);
    }
    expect(server.services.jobs).toEqual([]);
  });

  test('data in clear after PROT P is refused', async () => {
    client.protectsData = false;
    expect(await client.upload('bundle_1/a.jpg', picture)).toMatch(/^425 The TLS handshake/);
  });
});

test('an uploading client is sent nothing that it might leave unread', async () => {
  const server = await start();
  // Tickets follow a full handshake only.
  const client = await server.logIn('anna', { minVersion: 'TLSv1.3', session: undefined });
  const data = await client.begin('STOR bundle_1/a.jpg');
  const onTicket = jest.fn();
  data.on('session', onTicket).resume().write(picture);
  await waitFor(() => server.staged().length === 1);
  await server.logIn();
  expect(onTicket).not.toHaveBeenCalled();
  await once(data.end(), 'end');
  expect(onTicket).toHaveBeenCalled();
  expect(await client.reply()).toMatch(/^226/);
});

test('nothing sent in clear counts after the handshake', async () => {
  const server = await start();
  const client = await server.logIn();
  client.socket.write('AUTH TLS\r\nUSER ben\r\nPASS secret\r\nUSER b');
  expect(await client.reply()).toMatch(/^234/);
  await client.startTls({ ca: server.cert });
  expect(await client.send('PWD')).toMatch(/^530/);
  expect(await client.send('PASS secret')).toMatch(/^503/);
});

test('where TLS is required, neither a login nor data goes in clear', async () => {
  const server = await start({ requireTls: true });
  const client = await server.connect();
  expect(await client.send('USER anna')).toMatch(/^534 .*requires TLS/);
  expect(await client.send('PASS secret')).toMatch(/^503/);
  await client.send('AUTH TLS');
  await client.startTls({ ca: server.cert });
  await client.send('USER anna');
  await client.send('PASS secret');
  expect(await client.send('PROT C')).toMatch(/^534/);
  expect(await client.upload('bundle_1/a.jpg', picture)).toMatch(/^521/);
  expect(await (await server.logIn('anna', {})).upload('bundle_1/a.jpg', picture)).toMatch(/^226/);
});

test.each(['TLSv1.2', 'TLSv1'])(
  '%s with AES128-SHA works with old ciphers only',
  async (version) => {
    const camera = { minVersion: version, maxVersion: version, ciphers: 'AES128-SHA:@SECLEVEL=0' };
    const strict = await start();
    await expect(strict.logIn('anna', camera)).rejects.toThrow();
    await waitFor(() => strict.logged.some(({ msg }) => msg.includes('FTP_OLD_CIPHERS')));

    const lenient = await start({ oldCiphers: true });
    const client = await lenient.logIn('anna', camera);
    expect(await client.upload('bundle_1/a.jpg', picture)).toMatch(/^226/);
    expect(lenient.services.originalHashes()).toEqual([sha256(picture)]);
  },
);

test('a client that never starts its handshake is hung up on', async () => {
  const server = await start({ timeouts: { login: 1000, farewell: 50 } });
  const client = await server.connect();
  await client.send('AUTH TLS');
  expect(await client.reply()).toBe('closed');
});
