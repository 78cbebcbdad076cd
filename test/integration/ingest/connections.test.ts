import { once } from 'node:events';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { AppError, StartupError } from '../../../src/common/errors';
import { ingestServers } from '../../support/ingest-server';
import { sha256 } from '../../support/jpeg-bytes';
import { waitFor } from '../../support/wait';

const start = ingestServers();
let picture;
beforeAll(async () => (picture = await drawPicture()));

describe('the control connection', () => {
  test('takes a second USER, and a password with quotes and a dash', async () => {
    const server = await start();
    server.services.users[1].password = ' "a" -b ü';
    const client = await server.logIn();
    expect(await client.send('USER ben')).toMatch(/^331/);
    expect(await client.send('PWD')).toMatch(/^530/);
    expect(await client.send('PASS wrong')).toBe('530 Wrong name or password');
    expect(await client.send('PASS again')).toMatch(/^503/);
    await client.send('USER ben');
    expect(await client.send('PASS  "a" -b ü')).toMatch(/^230/);
    expect(await client.lines('NLST')).toEqual(['bundle_2', 'bundle_4']);
  });

  test.each(['throttled', 'unavailable'])('ends with 421 when a login is %s', async (code) => {
    const server = await start();
    server.services.logIn = () => Promise.reject(new AppError(code, 'Try later'));
    const client = await server.connect();
    await client.send('USER anna');
    expect([await client.send('PASS secret'), await client.reply()]).toEqual([
      '421 Try later',
      'closed',
    ]);
  });

  test('answers commands sent in one packet in order, the odd and the unoffered too', async () => {
    const exchange = [
      ...Array(200).fill(['NOOP', 200]),
      ...['CCC', 'SITE X', 'constructor'].map((line) => [line, 502]),
      ...['PORT', 'EPRT', 'OPTS', 'STOR', 'REST -1', 'MFMT', 'SIZE'].map((line) => [line, 501]),
      ['STOR bundle_1/a.jpg', 425],
      ['RNTO a', 503],
      ['PROT P', 503],
      ['AUTH GSSAPI', 504],
      [`CWD ${'a'.repeat(5000)}`, 500],
      ['OPTS UTF8 ON', 200],
      ['TYPE L 8', 200],
      ['TYPE E', 504],
      ['MODE S', 200],
      ['STRU F', 200],
      ['ALLO 100', 200],
      ['SYST', 215],
      ['FEAT', 211],
      ['HELP', 214],
      ['EPSV 2', 522],
      ['QUIT', 221],
    ];
    const client = await (await start()).logIn();
    client.socket.write(exchange.map(([line]) => `${line}\r\n`).join(''));
    for (const [line, code] of exchange) {
      expect([line, parseInt(await client.reply())]).toEqual([line, code]);
    }
    expect(await client.reply()).toBe('closed');
  });
});

describe('the data connection', () => {
  test('may be opened, filled and closed before STOR, or opened only after the 150', async () => {
    const server = await start();
    const client = await server.logIn();
    const early = await client.dial(await client.passivePort());
    await once(early.end(picture), 'finish');
    expect(await client.send('STOR bundle_1/a.jpg')).toMatch(/^150/);
    expect(await client.reply()).toMatch(/^226/);

    const port = await client.passivePort();
    expect(await client.send('STOR bundle_1/b.jpg')).toMatch(/^150/);
    (await client.dial(port)).end(picture);
    expect(await client.reply()).toMatch(/^226/);
    expect(server.services.originalHashes()).toEqual([sha256(picture), sha256(picture)]);
  });

  // Only Linux answers on all of 127.0.0.0/8.
  (process.platform === 'linux' ? test : test.skip)('must come from the same address', async () => {
    const client = await (await start()).logIn();
    const port = await client.passivePort();
    await once((await client.dial(port, '127.0.0.2')).resume(), 'close');
    (await client.dial(port)).end(picture);
    await client.send('STOR bundle_1/a.jpg');
    expect(await client.reply()).toBe('226 Accepted for bundle_1');
  });

  test.each([
    [undefined, '127,0,0,1'],
    ['192.0.2.7', '192,0,2,7'],
    ['localhost', '127,0,0,1'],
  ])('with public host %s is announced at %s', async (publicHost, announced) => {
    const { logIn, port } = await start({ publicHost });
    const numbers = `${announced},${(port + 1) >> 8},${(port + 1) % 256}`;
    expect(await (await logIn()).send('PASV')).toBe(`227 Entering Passive Mode (${numbers})`);
  });

  test('5 ports carry 200 uploads from 10 clients that leave some unused', async () => {
    const server = await start({ passivePortCount: 5 });
    const camera = async (_, number) => {
      const client = await server.logIn();
      for (let shot = 0; shot < 20; shot++) {
        if (shot % 3 === 0) await client.send('PASV');
        expect(await client.upload(`bundle_1/${number}-${shot}.jpg`, picture)).toMatch(/^226/);
      }
      await client.send('PASV');
      client.close();
    };
    await Promise.all(Array.from({ length: 10 }, camera));
    expect(new Set(server.services.jobs.map(({ filename }) => filename)).size).toBe(200);
  });

  test('an unused port is taken back when another client needs it', async () => {
    const server = await start({ passivePortCount: 1, timeouts: { unusedPort: 0 } });
    const idler = await server.logIn();
    await idler.send('PASV');
    expect(await (await server.logIn()).upload('bundle_1/a.jpg', picture)).toMatch(/^226/);
    await idler.send('STOR bundle_1/a.jpg');
    expect(await idler.reply()).toMatch(/^425/);
    expect(await idler.send('SIZE bundle_1/a.jpg')).toBe(`213 ${picture.length}`);
  });

  test('that never opens gets 425', async () => {
    const client = await (await start({ timeouts: { dataConnection: 50 } })).logIn();
    await client.send('EPSV');
    await client.send('STOR bundle_1/a.jpg');
    expect(await client.reply()).toMatch(/^425 .*firewall/);
  });

  test('that stalls gets 426', async () => {
    const client = await (await start({ timeouts: { stall: 200 } })).logIn();
    await client.begin('STOR bundle_1/a.jpg');
    expect(await client.reply()).toMatch(/^426/);
  });

  test('is broken off by ABOR, which makes no job even of a whole picture', async () => {
    const server = await start();
    const client = await server.logIn();
    const data = await client.begin('STOR bundle_1/a.jpg');
    await new Promise((resolve) => data.write(picture, resolve));
    client.socket.write('\xff\xf4\xff\xf2ABOR\r', 'latin1');
    expect([await client.reply(), await client.reply()].map(parseFloat)).toEqual([426, 226]);
    expect(server.services.jobs).toEqual([]);
    expect(await client.send('SIZE bundle_1/a.jpg')).not.toBe(`213 ${picture.length}`);
    expect(await client.upload('bundle_1/a.jpg', picture)).toMatch(/^226/);
  });
});

describe('the server', () => {
  test('hangs up on a silent client, but not during an upload', async () => {
    const server = await start({ timeouts: { idle: 2000, login: 2000 } });
    const busy = await server.logIn();
    const data = await busy.begin('STOR bundle_1/a.jpg');
    const silent = await Promise.all([server.logIn(), server.connect()]);
    for (const client of silent) expect(await client.reply()).toBe('421 Idle for too long');
    data.end(picture);
    expect(await busy.reply()).toMatch(/^226/);
  });

  test('when stopping answers an upload that has arrived, and breaks off the rest', async () => {
    const server = await start();
    const [arrived, running] = await Promise.all([server.logIn(), server.logIn()]);
    let release;
    server.services.beforeAccept = () => new Promise((resolve) => (release = resolve));
    const reply = arrived.upload('bundle_1/a.jpg', picture);
    await running.begin('STOR bundle_1/b.jpg');
    await waitFor(() => release);
    const closed = server.close();
    expect([await running.reply(), await running.reply()].map(parseFloat)).toEqual([426, 421]);
    release();
    expect([await reply, await arrived.reply()].map(parseFloat)).toEqual([226, 421]);
    await closed;
  });

  test('shares its data folder and passive ports with another', async () => {
    const first = await start({ passivePortCount: 2 });
    const { dataDir, passivePorts, services } = first;
    const second = await start({ dataDir, passivePorts, services });
    const client = await first.logIn();
    await client.upload('bundle_1/a.jpg', picture.subarray(0, 900));
    await client.send('PASV');
    const moved = await second.logIn();
    await moved.send('PASV');
    expect(await moved.upload('bundle_1/a.jpg', picture.subarray(900), 'APPE')).toMatch(/^226/);
    expect(services.originalHashes()).toEqual([sha256(picture)]);
  });

  test('names a taken port and its setting, and leaves signals to the application', async () => {
    const hooks = () => ['SIGTERM', 'SIGINT', 'SIGQUIT'].map((name) => process.listenerCount(name));
    const before = hooks();
    const { port } = await start();
    const failure = await start({ port }).catch((error) => error);
    expect(failure).toBeInstanceOf(StartupError);
    expect(failure.message).toMatch(new RegExp(`${port} is already in use.*IMAGEBUNDLE_FTP_PORT`));
    expect(hooks()).toEqual(before);
  });
});
