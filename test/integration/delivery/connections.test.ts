import { courierBench } from '../../support/courier';
import { uploadGate } from '../../support/scripted-ftp';
import { waitFor } from '../../support/wait';

const { scripted, parcel, parcels } = courierBench();
const DIRECT = { tempName: false };

describe('the cap', () => {
  test('is shared by the destinations of one account', async () => {
    const { server, courier, has } = await scripted();
    const pictures = parcels(30);
    const folderOf = (index) => `bundle${index % 2}`;
    await Promise.all(pictures.map((each, i) => courier.send(each, { remotePath: folderOf(i) })));
    expect(pictures.every((each, i) => has(`/${folderOf(i)}/${each.remoteName}`, each))).toBe(true);
    expect(server.connections).toMatchObject({ made: 2, peak: 2 });
  });

  test('of one account does not hold up another', async () => {
    const gate = uploadGate();
    const { courier } = await scripted(gate, { ...DIRECT, maxConnections: 1 });
    const sending = [
      courier.send(parcel('a.jpg')),
      courier.send(parcel('b.jpg'), { username: 'b' }),
    ];
    await waitFor(() => gate.held.length === 2);
    gate.release();
    expect(await Promise.all(sending)).toHaveLength(2);
  });

  test.each(['greeting', 'login', 'hanging up'])(
    'comes down for a server that turns a third connection away by %s',
    async (by) => {
      const limit = { connections: 2, by };
      const { server, courier } = await scripted({ limit }, { ...DIRECT, maxConnections: 6 });
      await Promise.all(parcels(50).map((picture) => courier.send(picture)));
      expect(server.names()).toHaveLength(50);
      expect(server.connections.made).toBeLessThanOrEqual(6);
    },
  );

  test('goes up again after a while', async () => {
    const limit = { connections: 1, by: 'greeting' };
    const { server, courier } = await scripted({ limit }, DIRECT, { loweredCapMs: 200 });
    const sendPair = () => Promise.all(parcels(2).map((picture) => courier.send(picture)));
    await waitFor(() => sendPair().then(() => courier.logged.join().includes('fewer connections')));
    server.quirks.limit = undefined;
    await waitFor(() => sendPair().then(() => server.connections.peak === 2));
    expect(server.connections.open).toBe(2);
  });

  test.each(['greeting', 'login', 'hanging up'])(
    'cannot help when every connection is turned away by %s: a retry can',
    async (by) => {
      const { courier } = await scripted({ limit: { connections: 0, by } }, DIRECT);
      const results = await Promise.allSettled(parcels(5).map((picture) => courier.send(picture)));
      expect(results.map(({ reason }) => reason.retryable)).toEqual(Array(5).fill(true));
    },
  );
});

describe('changed settings', () => {
  test('a new password is used at once, within the cap', async () => {
    const { server, courier } = await scripted({ password: 'open-sesame' }, { maxConnections: 1 });
    await courier.send(parcel('a.jpg'));
    await expect(courier.send(parcel('b.jpg'), { password: 'renewed' })).rejects.toMatchObject({
      step: 'login',
      retryable: false,
    });
    expect(server.connections.peak).toBe(1);
    server.quirks.password = 'renewed';
    await courier.send(parcel('b.jpg'), { password: 'renewed', askedAt: Date.now() + 1 });
    expect(server.names()).toEqual(['/a.jpg', '/b.jpg']);
  });

  test('a new folder is used at once, on the same connection', async () => {
    const { server, courier } = await scripted({ home: '/home "A"' });
    for (const remotePath of ['in', '/pool', '', 'in/late']) {
      await courier.send(parcel('a.jpg'), { remotePath });
    }
    expect(server.names()).toEqual([
      '/home "A"/a.jpg',
      '/home "A"/in/a.jpg',
      '/home "A"/in/late/a.jpg',
      '/pool/a.jpg',
    ]);
    expect(server.connections.made).toBe(1);
  });
});

describe('an idle connection', () => {
  test.each([undefined, '421 Timeout.'])(
    'that the server closed (%s) is replaced',
    async (last) => {
      const { server, courier } = await scripted();
      await courier.send(parcel('a.jpg'));
      server.hangUp(last);
      await courier.send(parcel('b.jpg'));
      server.hangUp(last);
      await waitFor(() => server.connections.open === 0);
      await courier.send(parcel('c.jpg'));
      expect(server.names()).toEqual(['/a.jpg', '/b.jpg', '/c.jpg']);
    },
  );

  test.each([
    ['EPSV', '421 Timeout.'],
    ['STOR', '421 Timeout.'],
    ['STOR', '530 Not logged in'],
    ['EPSV', null],
  ])('that answers %s with %s is replaced', async (stale, reply) => {
    const { server, courier } = await scripted({}, {}, reply ? {} : { stallMs: 2000 });
    await courier.send(parcel('a.jpg'));
    server.quirks.answer = (verb) =>
      verb === stale && server.connections.made === 1 ? reply : undefined;
    await courier.send(parcel('b.jpg'));
    expect(server.names()).toEqual(['/a.jpg', '/b.jpg']);
    expect(server.commands).toContain('RNTO b.jpg');
  });

  test('is closed with one QUIT in time', async () => {
    const { server, courier } = await scripted({}, {}, { idleMs: 20 });
    await courier.send(parcel('a.jpg'));
    await waitFor(() => server.connections.open === 0);
    expect(server.count('QUIT')).toBe(1);
  });

  test('is closed with one QUIT when the courier closes', async () => {
    const { server, courier } = await scripted();
    await courier.send(parcel('a.jpg'));
    await courier.close();
    expect(server.count('QUIT')).toBe(1);
  });
});

describe('stopping', () => {
  const reason = new Error('cancelled');

  test('an abort cuts a transfer so that the server does not take it for whole', async () => {
    const gate = uploadGate();
    const { server, courier } = await scripted(gate, { ...DIRECT, maxConnections: 1 });
    const abort = new AbortController();
    const sending = courier.send(parcel('a.jpg', 30_000_000), {}, abort.signal);
    await waitFor(() => gate.held.length === 1);
    abort.abort(reason);
    await expect(sending).rejects.toBe(reason);
    gate.release();
    await waitFor(() => !server.files.has('/a.jpg'));
    await courier.send(parcel('b.jpg'));
    expect(server.names()).toEqual(['/b.jpg']);
  });

  test.each([true, false])('an abort ends a wait (tempName %s)', async (tempName) => {
    const gate = uploadGate();
    const { server, courier } = await scripted(gate, { tempName, maxConnections: 1 });
    const abort = new AbortController();
    const first = courier.send(parcel('a.jpg'));
    await waitFor(() => gate.held.length === 1);
    const waiting = courier.send(parcel('b.jpg'), {}, abort.signal);
    const last = courier.send(parcel('c.jpg'));
    // A round trip on another account, by when the others are in the queue.
    await courier.test({ username: 'other' });
    abort.abort(reason);
    await expect(waiting).rejects.toBe(reason);
    gate.release();
    await Promise.all([first, last]);
    expect(server.names()).toEqual(['/a.jpg', '/c.jpg']);
  });

  test('an abort ends the wait for a greeting', async () => {
    const { server, courier } = await scripted({ greeting: null });
    const abort = new AbortController();
    const sending = courier.send(parcel('a.jpg'), {}, abort.signal);
    await waitFor(() => server.connections.open === 1);
    abort.abort(reason);
    await expect(sending).rejects.toBe(reason);
    await waitFor(() => server.connections.open === 0);
  });

  test('a signal aborted beforehand dials nobody', async () => {
    const { server, courier } = await scripted();
    await expect(courier.send(parcel('a.jpg'), {}, AbortSignal.abort(reason))).rejects.toBe(reason);
    expect(server.connections.made).toBe(0);
  });

  test('closing the courier fails present and later sends as retryable', async () => {
    const gate = uploadGate();
    const { courier } = await scripted(gate);
    const sending = Promise.allSettled(parcels(3).map((picture) => courier.send(picture)));
    await waitFor(() => gate.held.length === 1);
    await courier.close();
    expect((await sending).map(({ reason }) => reason.retryable)).toEqual([true, true, true]);
    await expect(courier.send(parcel('late.jpg'))).rejects.toMatchObject({ retryable: true });
  });
});
