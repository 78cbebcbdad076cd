import { ACCOUNT, courierBench } from '../../support/courier';
import { answering, uploadGate } from '../../support/scripted-ftp';

const { scripted, parcel } = courierBench();
// Long enough for the steps that do get an answer, on a loaded machine.
const IMPATIENT = { stallMs: 2000, transferStallMs: 1000, confirmMs: 1000 };

describe('the data channel', () => {
  test('goes to the control address, whatever PASV announces', async () => {
    const answer = answering({ EPSV: '500 Unknown command' });
    const { server, courier } = await scripted({ answer, pasvAddress: '127,0,0,9' });
    await courier.send(parcel('a.jpg'));
    expect(server.names()).toEqual(['/a.jpg']);
  });

  test('falls back from a dead EPSV port, and remembers on later connections', async () => {
    const { server, courier } = await scripted({ deadPorts: ['EPSV'] });
    await courier.send(parcel('a.jpg'));
    await courier.send(parcel('b.jpg'), { username: 'other' });
    expect(server.names()).toEqual(['/a.jpg', '/b.jpg']);
    expect(server.count('EPSV')).toBe(1);
  });

  test.each(['425 Cannot open data connection', null])(
    'falls back from an EPSV port that connects but leads nowhere (%s)',
    async (reply) => {
      const { server, courier } = await scripted({}, {}, reply ? {} : IMPATIENT);
      await courier.send(parcel('a.jpg'));
      server.quirks.answer = (verb) =>
        verb === 'STOR' && server.verbs().at(-2) === 'EPSV' ? reply : undefined;
      await courier.send(parcel('b.jpg'));
      expect(server.names()).toEqual(['/a.jpg', '/b.jpg']);
    },
  );

  test('that is dead is retryable, even where PASV is unknown', async () => {
    const answer = answering({ PASV: '502 Not implemented' });
    const { courier } = await scripted({ deadPorts: ['EPSV'], answer });
    await expect(courier.send(parcel('a.jpg'))).rejects.toMatchObject({
      message: 'Data channel failed: the connection was refused (ECONNREFUSED)',
      retryable: true,
    });
  });
});

describe('unusual replies', () => {
  test('250 ends an upload', async () => {
    const { server, courier } = await scripted({ storedReply: '250 Done' });
    await courier.send(parcel('a.jpg'));
    expect(server.names()).toEqual(['/a.jpg']);
  });

  test.each([250, 521, 550])('%i to MKD of a folder that exists', async (code) => {
    const answer = (verb, path) =>
      verb === 'MKD' && path === '/in' ? `${code} Exists` : undefined;
    const { server, courier } = await scripted({ answer }, { remotePath: '/in/sport' });
    server.folders.add('/in');
    await courier.send(parcel('a.jpg'));
    expect(server.names()).toEqual(['/in/sport/a.jpg']);
  });

  test('relative folders do not nest on a server that refuses PWD', async () => {
    const { server, courier } = await scripted({ answer: answering({ PWD: '550 Denied' }) });
    for (const remotePath of ['in/a', 'in/a', 'in/b', '']) {
      await courier.send(parcel('x.jpg'), { remotePath });
    }
    expect(server.names()).toEqual(['/in/a/x.jpg', '/in/b/x.jpg', '/x.jpg']);
  });
});

describe('a missing 226', () => {
  test.each([true, false])('is made good by the size (tempName %s)', async (tempName) => {
    const quirks = { storedReply: null };
    const { server, courier, has } = await scripted(
      quirks,
      { tempName, remotePath: 'in' },
      IMPATIENT,
    );
    const picture = parcel('a.jpg');
    await courier.send(picture);
    expect(has('/in/a.jpg', picture)).toBe(true);
    expect(server.count('STOR')).toBe(1);
  });

  test('is a retryable failure if the size does not bear it out', async () => {
    const quirks = { storedReply: null, answer: answering({ SIZE: '213 512' }) };
    const { server, courier } = await scripted(quirks, {}, IMPATIENT);
    await expect(courier.send(parcel('a.jpg'))).rejects.toMatchObject({
      message: expect.stringContaining('after the whole file was sent'),
      retryable: true,
    });
    expect(server.files.has('/a.jpg')).toBe(false);
  });
});

describe('a stalled server', () => {
  test.each([
    ['connect', { greeting: null }, 1000],
    ['transfer', uploadGate(), 30_000_000],
  ])('times out at %s', async (step, quirks, size) => {
    const { courier } = await scripted(quirks, {}, IMPATIENT);
    await expect(courier.send(parcel('a.jpg', size))).rejects.toMatchObject({
      step,
      message: expect.stringContaining('did not answer in time'),
      retryable: true,
    });
  });
});

describe('bad input', () => {
  test.each([
    ['login', { password: 'open\r\nsesame' }, 'a.jpg'],
    ['login', { username: 'desk\n' }, 'a.jpg'],
    ['folder', { remotePath: 'in\0' }, 'a.jpg'],
    ['connect', { port: 70_000 }, 'a.jpg'],
    ['transfer', {}, 'a\r\nb.jpg'],
    ['transfer', {}, '../a.jpg'],
    ['transfer', {}, 'in\\a.jpg'],
    ['transfer', {}, ''],
  ])('fails at %s before any connection: %j %j', async (step, changes, name) => {
    const { server, courier } = await scripted();
    await expect(courier.send(parcel(name), changes)).rejects.toMatchObject({
      step,
      message: expect.not.stringContaining('sesame'),
      retryable: false,
    });
    expect(server.connections.made).toBe(0);
  });

  test('a missing local file makes no empty file at the agency', async () => {
    const { server, courier } = await scripted();
    const missing = {
      content: { path: `${parcel('a.jpg').content.path}.gone` },
      remoteName: 'a.jpg',
    };
    await expect(courier.send(missing)).rejects.toThrow('cannot be read (ENOENT)');
    expect(server.connections.made).toBe(0);
  });

  test('a password that the server repeats is hidden', async () => {
    const answer = (verb, password) => (verb === 'PASS' ? `530 ${password} is wrong` : undefined);
    const { courier } = await scripted({ answer });
    const error = await courier.send(parcel('a.jpg')).catch((failure) => failure);
    expect(error.message).toBe('Login failed: 530 *** is wrong');
    expect(error.stack + JSON.stringify(error) + courier.logged).not.toContain(ACCOUNT.password);
  });
});
