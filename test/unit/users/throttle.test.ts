import { LoginThrottle } from '../../../src/application/users/throttle';

/** A throttle on a clock that moves only when it is told to, or waited on. */
function setUp(remembered?) {
  const clock = {
    time: 0,
    pauses: [],
    now: () => clock.time,
    async pause(ms) {
      clock.pauses.push(ms);
      clock.time += ms;
    },
  };
  const throttle = new LoginThrottle(clock, remembered);
  /** The verdict, or the seconds of a refusal. */
  const attempt = (isRight, address = '192.0.2.1', name = 'ana') =>
    throttle.attempt(address, name, async () => isRight).catch((error) => error.retryAfterSeconds);
  const fail = (times, ...who) =>
    Promise.all(Array.from({ length: times }, () => attempt(false, ...who)));
  return { clock, throttle, attempt, fail };
}

test('failures are slowed, and then even the right password is refused for a time', async () => {
  const { clock, attempt, fail } = setUp();
  await fail(8);
  expect(clock.pauses).toEqual([250, 500, 750, 1000, 1250]);
  expect(await attempt(true)).toBe(30);
  clock.time += 29_500;
  expect(await attempt(true)).toBe(1);
  clock.time += 500;
  expect(await attempt(true)).toBe(true);
  expect(await fail(8)).toEqual(Array(8).fill(false));
});

test('each further failure doubles the refusal up to five minutes, and an hour forgets all', async () => {
  const { clock, attempt, fail } = setUp();
  await fail(8);
  for (const seconds of [30, 60, 120, 240, 300, 300]) {
    expect(await attempt(false)).toBe(seconds);
    clock.time += seconds * 1000;
    expect(await attempt(false)).toBe(false);
  }
  clock.time += 3_600_000;
  expect(await fail(8)).toEqual(Array(8).fill(false));
});

test('of many parallel guesses only eight are looked at, and parallel good logins all pass', async () => {
  const { attempt, fail } = setUp();
  expect(await Promise.all(Array.from({ length: 50 }, () => attempt(true)))).toEqual(
    Array(50).fill(true),
  );
  expect(await fail(50)).toEqual([...Array(8).fill(false), ...Array(42).fill(30)]);
});

test.each([
  ['192.0.2.1', '192.0.2.2', true],
  ['192.0.2.1', '::ffff:192.0.2.1', 30],
  ['192.0.2.1:4000', '192.0.2.1:4001', 30],
  ['2001:db8::1', '[2001:db8::2]:4000', 30],
  ['2001:db8::1', '2001:db8:0:1::1', true],
])('after failures from %s, a login from %s gets %s', async (first, second, outcome) => {
  const { attempt, fail } = setUp();
  await fail(8, first);
  expect(await attempt(true, first, 'ben')).toBe(true);
  expect(await attempt(true, second)).toBe(outcome);
});

test('the memory of failures is bounded, and keeps those who are still trying', async () => {
  const { attempt, fail } = setUp(2);
  await fail(8, '192.0.2.1');
  await fail(8, '192.0.2.2');
  await attempt(false, '192.0.2.1');
  await fail(1, '192.0.2.3');
  expect(await attempt(true, '192.0.2.1')).not.toBe(true);
  expect(await attempt(true, '192.0.2.2')).toBe(true);
});

test("the server's own fault counts as no failure", async () => {
  const { throttle, attempt } = setUp();
  for (let round = 0; round < 10; round++) {
    const broken = throttle.attempt('192.0.2.1', 'ana', () => Promise.reject(new Error('Down')));
    await expect(broken).rejects.toThrow('Down');
  }
  expect(await attempt(true)).toBe(true);
});
