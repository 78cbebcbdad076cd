import pino from 'pino';
import { Recovery } from '../../../src/application/pipeline/recovery';

afterEach(() => jest.restoreAllMocks());

/** Recovery over test doubles: `count` open jobs, each with a running workflow. */
function backlogOf(count) {
  const open = Array.from({ length: count }, (_, index) => ({
    id: `job${index}`,
    wakes: 0,
    needsWorkflow: true,
  }));
  const running = new Set(open.map(({ id }) => id));
  let asked;
  const woken = [];
  const load = jest.fn(async () => ({ workflowEnded: false }));
  const recovery = new Recovery(
    {
      jobs: { load },
      unfinished: { all: async () => open },
      workflows: {
        isRunning: async (id) => (asked.push(id), running.has(id)),
        wake: async ({ id }) => (woken.push(id), running.add(id)),
      },
      log: pino({ enabled: false }),
    },
    15_000,
  );
  /** Gives the jobs that Temporal was asked about. */
  async function sweepAt(seconds) {
    jest.spyOn(Date, 'now').mockReturnValue(seconds * 1000);
    asked = [];
    await recovery.sweep(new AbortController().signal);
    return asked;
  }
  return { open, running, woken, load, sweepAt };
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

test('a change that its workflow may not have heard of is signalled once', async () => {
  const { open, woken, sweepAt } = backlogOf(3);
  await sweepAt(0);
  open[1].wakes++;
  await sweepAt(1);
  await sweepAt(2);
  expect(woken).toEqual(['job1']);
});

test('a sweep of 10,000 waiting jobs reads none of them, and asks Temporal about ten', async () => {
  const { load, sweepAt } = backlogOf(10_000);
  await sweepAt(0);
  expect([(await sweepAt(60)).length, load.mock.calls.length]).toEqual([10, 0]);
});

test('a workflow that outlasts the last delivery of its job by a sweep is woken', async () => {
  const { open, woken, sweepAt } = backlogOf(3);
  await sweepAt(0);
  open[2].isSettled = true;
  await sweepAt(1);
  expect(woken).toEqual([]);
  await sweepAt(2);
  expect(woken).toEqual(['job2']);
});
