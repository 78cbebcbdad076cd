import { Server, Slots } from '../../../src/application/pipeline/servers';

test('a picture is untried while it is pending and has no slot', async () => {
  const slots = new Slots();
  const waiting = new Map([
    ['failed', 'retrying'],
    ['new', 'pending'],
  ]);
  const hasUntried = async () => slots.hasUntried(waiting);
  expect([
    await hasUntried(),
    await slots.attending('new', hasUntried),
    await hasUntried(),
  ]).toEqual([true, false, true]);
});

test('slow retries are counted while they run', () => {
  const server = new Server();
  const attempts = [true, false, true].map((isSlowRetry) => server.beginAttempt(isSlowRetry, 0));
  expect(server.facts.slowRetries).toBe(2);
  attempts.forEach((each) => server.endAttempt(each));
  expect(server.facts.slowRetries).toBe(0);
});
