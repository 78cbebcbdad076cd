import { courierBench } from '../../support/courier';
import { refusing, uploadGate } from '../../support/scripted-ftp';
import { waitFor } from '../../support/wait';

const { scripted, parcel, parcels } = courierBench();
const WRONG = { message: 'Login failed: 530 Login incorrect.', fault: 'lasting' };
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

  test('fails no picture where a second connection is refused in the same words', async () => {
    const { server, courier } = await worked();
    const gate = uploadGate();
    Object.assign(server.quirks, gate, { answer: refusing(/^PASS/, '530 Login incorrect.') });
    const sending = many(courier);
    await waitFor(() => gate.held.length === 1);
    await waitFor(() => server.count('PASS') === 2);
    gate.release();
    expect((await sending).filter((each) => each instanceof Error)).toEqual([]);
  });
});
