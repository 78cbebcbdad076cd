import { ACCOUNT, courierBench } from '../../support/courier';
import { startScriptedSftp } from '../../support/scripted-sftp';

const { keep, courierTo, parcel } = courierBench();

async function double(quirks = {}, timing = {}) {
  const server = keep(await startScriptedSftp(quirks));
  return { server, courier: courierTo(server, { type: 'sftp' }, timing) };
}

describe('on the SFTP double', () => {
  test('the host key is pinned before a keyboard-interactive login', async () => {
    const { server, courier } = await double();
    const pinHostKey = jest.fn(async (seen) => (server.heard.push('pin'), seen));
    const picture = parcel('a.jpg');
    await courier.send(picture, { pinHostKey });
    expect(pinHostKey).toHaveBeenCalledWith(expect.stringMatching(/^SHA256:[\w+/]{43}$/));
    expect(server.heard).toEqual(['pin', 'none', 'keyboard-interactive', ACCOUNT.password]);
    expect(server.has('/a.jpg', picture)).toBe(true);
  });

  test.each([
    ['another key was pinned meanwhile', async () => 'ab'.repeat(32), false],
    ['the pin cannot be stored', () => Promise.reject(new Error('store down')), true],
  ])('nothing is sent if %s', async (_case, pinHostKey, retryable) => {
    const { server, courier } = await double();
    await expect(courier.send(parcel('a.jpg'), { pinHostKey })).rejects.toMatchObject({
      message: expect.stringContaining('host key'),
      retryable,
    });
    expect(server.heard).toEqual([]);
  });

  test('each destination of an account pins for itself, then connections are reused', async () => {
    const { server, courier } = await double();
    const pinHostKey = jest.fn(async (seen) => seen);
    for (const name of ['a.jpg', 'b.jpg']) await courier.send(parcel(name), { pinHostKey });
    expect(pinHostKey).toHaveBeenCalledTimes(2);
    const [fingerprint] = pinHostKey.mock.lastCall;
    for (const name of ['c.jpg', 'd.jpg']) await courier.send(parcel(name), { fingerprint });
    expect(server.connections()).toBe(2);
  });

  test('a folder that stat cannot see gets its picture, and one that is missing is named', async () => {
    const { server, courier } = await double();
    const picture = parcel('a.jpg');
    await courier.send(picture, { remotePath: '/in/sport' });
    expect(server.has('/in/sport/a.jpg', picture)).toBe(true);
    await expect(courier.send(picture, { remotePath: '/missing' })).rejects.toThrow(
      /^Folder failed: creating \/missing: Permission denied/,
    );
    expect((await courier.test({ remotePath: '/in' })).message).toContain('only hides the folder');
    server.quirks.mkdirStatus = 4;
    expect(await courier.test({ remotePath: '/in' })).toMatchObject({ success: true });
  });

  test('writes do not wait for one another, and come in order', async () => {
    const held = [];
    const onWrite = (answer) => {
      if (held.push(answer) === 20) held.forEach((each) => each());
      else if (held.length > 20) answer();
    };
    const { server, courier } = await double({ onWrite });
    const picture = parcel('a.jpg', 1_000_000);
    await courier.send(picture);
    expect(server.has('/a.jpg', picture)).toBe(true);
  });

  test.each([
    ['did not answer in time', true, () => undefined],
    ['closed the connection', true, (_answer, server) => server.hangUp()],
    ['Failure', true, (answer) => answer(4, 'Failure')],
    ['Quota exceeded', false, (answer) => answer(4, 'Quota exceeded')],
  ])('a write that ends in "%s" (retryable: %s)', async (words, retryable, onWrite) => {
    const { server, courier } = await double({}, { transferStallMs: 2000 });
    server.quirks.onWrite = (answer) => onWrite(answer, server);
    await expect(courier.send(parcel('a.jpg'))).rejects.toMatchObject({
      step: 'transfer',
      message: expect.stringContaining(words),
      retryable,
    });
  });
});
