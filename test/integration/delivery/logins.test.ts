import { courierBench } from '../../support/courier';
import { refusing, uploadGate } from '../../support/scripted-ftp';
import { waitFor } from '../../support/wait';

const { scripted, parcel, parcels } = courierBench();
const WRONG_REPLY = '530 Login incorrect.';
const WRONG = { message: `Login failed: ${WRONG_REPLY}`, fault: 'lasting' };
const many = (courier, changes?) =>
  Promise.all(parcels(20).map((each) => courier.send(each, changes).catch((error) => error)));
afterEach(() => jest.restoreAllMocks());

async function refused() {
  const bench = await scripted({ password: 'another' }, { maxConnections: 8 });
  expect(await many(bench.courier)).toMatchObject(Array(20).fill(WRONG));
  expect(bench.server.count('PASS')).toBe(1);
  return bench;
}

describe('a refused login', () => {
  test('is remembered for the account, whatever the folder, and not tried ahead of a picture', async () => {
    const { server, courier } = await refused();
    await many(courier, { remotePath: 'other' });
    await courier.prepare({ askedAt: Date.now() + 1000 });
    expect(server.connections.made).toBe(1);
  });

  test.each([
    ['five minutes', () => void jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 300_001)],
    ['a retry, even from a clock that is ahead', () => ({ askedAt: Date.now() + 60_000 })],
    ['a new password', () => ({ password: 'wrong too' })],
    ['a test', (courier) => courier.test().then(() => undefined)],
  ])('is tried once more after %s', async (_, act) => {
    const { server, courier } = await refused();
    expect(await many(courier, await act(courier))).toMatchObject(Array(20).fill(WRONG));
    expect(server.count('PASS')).toBe(2);
  });

  test('does not hold up the right password, and a test that passes forgets it', async () => {
    const { server, courier } = await refused();
    await courier.send(parcel('a.jpg'), { password: 'another' });
    server.quirks.password = undefined;
    await courier.test();
    await courier.send(parcel('b.jpg'));
    expect(server.names()).toEqual(['/a.jpg', '/b.jpg']);
  });
});

describe('a login that has just worked', () => {
  async function worked(quirks = {}) {
    const bench = await scripted(quirks);
    await bench.courier.send(parcel('first.jpg'));
    return bench;
  }

  test('gets three more tries, and is then remembered', async () => {
    const { server, courier } = await worked();
    server.hangUp();
    server.quirks.password = 'changed';
    const faults = [];
    for (const each of parcels(6))
      faults.push(await courier.send(each).catch(({ fault }) => fault));
    expect(faults).toEqual(['server', 'server', 'server', 'lasting', 'lasting', 'lasting']);
    expect(server.count('PASS')).toBe(1 + 4);
  });

  test('counts logins that are refused together as one try', async () => {
    const { server, courier } = await scripted({}, {}, { loginPausesMs: [60_000, 0, 0] });
    await courier.send(parcel('first.jpg'));
    server.hangUp();
    await waitFor(() => server.connections.open === 0);
    server.quirks.answer = refusing(/^PASS/, '530 Login incorrect.', 5);
    const faults = (await many(courier, { maxConnections: 5 })).map(({ fault }) => fault);
    expect(faults).not.toContain('lasting');
  });

  test('fails no picture where a second connection is refused in the same words', async () => {
    const { server, courier } = await scripted({}, {}, { loweredCapMs: 20 });
    await courier.send(parcel('first.jpg'));
    const gate = uploadGate();
    const answer = (verb) =>
      verb === 'PASS' && server.connections.open > 1 ? WRONG_REPLY : undefined;
    Object.assign(server.quirks, gate, { answer });
    const sending = [courier.send(parcel('held.jpg'))];
    await waitFor(() => {
      sending.push(courier.send(parcel(`${sending.length}.jpg`)));
      return server.count('PASS') === 5;
    });
    gate.release();
    await Promise.all(sending);
    server.hangUp();
    await waitFor(() => server.connections.open === 0);
    await courier.send(parcel('last.jpg'));
    expect([server.names().length, server.count('PASS')]).toEqual([sending.length + 2, 6]);
  });
});
