import pino from 'pino';
import { Recovery } from '../../../src/application/pipeline/recovery';

afterEach(() => jest.restoreAllMocks());

/** Recovery over test doubles: `count` open jobs, each with a running workflow. */
function backlogOf(count) {
  const open = Array.from({ length: count }, (_, index) => ({
    id: `job${index}`,
    wakes: 0,
    distributions: [],
  }));
  const running = new Set(open.map(({ id }) => id));
  let asked;
  const recovery = new Recovery(
    { load: async () => ({ workflowEnded: false }) },
    {
      all: async () => open,
      ids: async () => [],
      page: async () => ({ items: [], nextCursor: null }),
    },
    {
      isRunning: async (id) => (asked.push(id), running.has(id)),
      wake: async ({ id }) => running.add(id),
    },
    pino({ enabled: false }),
  );
  /** Gives the jobs that Temporal was asked about. */
  async function sweepAt(seconds) {
    jest.spyOn(Date, 'now').mockReturnValue(seconds * 1000);
    asked = [];
    await recovery.sweep(new AbortController().signal);
    return asked;
  }
  return { running, sweepAt };
}

test('a backlog is looked at again a few jobs at a time, each in its turn', async () => {
  const { sweepAt } = backlogOf(30);
  expect([(await sweepAt(0)).length, (await sweepAt(5)).length]).toEqual([30, 0]);
  const turns = [await sweepAt(60), await sweepAt(120), await sweepAt(180)];
  expect(turns.map(({ length }) => length)).toEqual([10, 10, 10]);
  expect(new Set(turns.flat()).size).toBe(30);
});

test('when Temporal has lost every workflow unannounced, two sweeps bring all back', async () => {
  const { running, sweepAt } = backlogOf(500);
  await sweepAt(0);
  running.clear();
  await sweepAt(15);
  await sweepAt(20);
  expect(running.size).toBe(500);
});
