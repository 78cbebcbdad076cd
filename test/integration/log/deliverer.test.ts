import { StreamWatch } from '../../../src/application/log/stream-watch';
import { Deliverer } from '../../../src/application/pipeline/deliverer';
import { Servers } from '../../../src/application/pipeline/servers';
import { failure } from '../../../src/delivery/wording';
import { cancelJob } from '../../../src/domain/jobs/decider';
import { openCore } from '../../support/core';
import { scratchFolders } from '../../support/scratch';
import { addBundle, addJob, at, changeDestination, retrying } from '../../support/stored-jobs';
import { waitFor } from '../../support/wait';

// A real log, with test doubles for the courier and for Temporal.

let core, deliverer, send, wakeDelivery, reads, ending;
afterEach(() => (ending.abort(), jest.restoreAllMocks(), core.stop()));
const newFolder = scratchFolders();
beforeEach(async () => {
  core = await openCore(newFolder());
  await addBundle(core, [1], { duplicates: 'same_name' });
  await changeDestination(core, 'DestinationUpdated', 1, {
    type: 'ftp',
    remotePath: '',
    retryHours: 1e6,
  });
  send = jest.fn(async () => ({ remotePath: '/a.jpg' }));
  wakeDelivery = jest.fn();
  ending = new AbortController();
  const copies = { checkForDestination: async () => ({ remoteName: 'a.jpg' }), contentFor() {} };
  const sizes = { apply: async () => ({ warnings: [] }) };
  const doubles = { copies, sizes, sender: { send }, workflows: { wakeDelivery } };
  deliverer = new Deliverer({ ...core, ...doubles, servers: new Servers() }, ending.signal);
  reads = jest.spyOn(core.stores.events, 'readStream');
});

async function newJob({ isVersion } = {}) {
  const id = await addJob(core, retrying(1));
  const job = await core.jobs.load(id);
  if (isVersion) await core.pictures.register(job);
  return id;
}
/** From here on the feed hears only of what the test does. */
async function startFeed() {
  void core.feed.run(ending.signal);
  await core.feed.caughtUp();
  reads.mockClear();
}
const deliver = (jobId, recalled = ending.signal) =>
  deliverer.deliver({ jobId, destinationId: 1, runId: 'run', recalled, cutOff: ending.signal });
/** A look reads the job, its bundle and its picture's versions. */
const hasLooked = (times) => waitFor(() => reads.mock.calls.length === 3 * times);

test('a paused delivery sets no timer to look again, and the log wakes it', async () => {
  const jobId = await newJob();
  await changeDestination(core, 'DestinationUpdated', 1, { enabled: false });
  await startFeed();
  const sleeps = jest.spyOn(StreamWatch.prototype, 'sleepUntil');
  const result = deliver(jobId);
  await hasLooked(1);
  await changeDestination(core, 'DestinationUpdated', 1, { enabled: true });
  expect(await result).toEqual({ ending: 'settled' });
  expect(sleeps.mock.calls.map(([until]) => until)).toEqual([Infinity]);
  expect(send).toHaveBeenCalledTimes(1);
});

test('those that wait for a probe all go when it succeeds', async () => {
  const jobs = [await newJob(), await newJob(), await newJob()];
  await startFeed();
  send.mockRejectedValueOnce(failure('connect', 'refused', true));
  expect(await deliver(jobs[0])).toMatchObject({ ending: 'attempt failed', afterMs: 0 });
  const results = await Promise.all(jobs.map((jobId) => deliver(jobId)));
  expect(results).toEqual(Array(3).fill({ ending: 'settled' }));
  expect(send).toHaveBeenCalledTimes(4);
});

test('a recall ends a wait', async () => {
  const jobId = await newJob();
  await changeDestination(core, 'DestinationUpdated', 1, { enabled: false });
  await startFeed();
  const recall = new AbortController();
  const result = deliver(jobId, recall.signal);
  await hasLooked(1);
  recall.abort();
  expect([(await result).ending, send.mock.calls]).toEqual(['waiting', []]);
});

test.each([
  [
    'a cancel',
    (jobId) => core.jobs.record(jobId, (job) => cancelJob(job, { cause: 'by_user' }, at)),
  ],
  ['the deletion of its destination', () => changeDestination(core, 'DestinationDeleted', 1)],
])('%s cuts a transfer with no word from Temporal, and a recall does not', async (_, callOff) => {
  const jobId = await newJob();
  await startFeed();
  send.mockImplementation(
    (_endpoint, _file, cut) => new Promise((_, reject) => cut.addEventListener('abort', reject)),
  );
  const recall = new AbortController();
  const result = deliver(jobId, recall.signal);
  const [, , cut] = await waitFor(() => send.mock.calls[0]);
  reads.mockClear();
  recall.abort();
  await hasLooked(1);
  expect(cut.aborted).toBe(false);

  await callOff(jobId);
  expect([(await result).ending, cut.aborted]).toEqual(['waiting', true]);
  expect((await core.jobs.load(jobId)).distributions[0].attempts).toBe(1);
});

test('one behind another version gives up its slot, and is woken when that has arrived', async () => {
  const [first, second] = [
    await newJob({ isVersion: true }),
    await newJob({ isVersion: true }),
  ].sort();
  await startFeed();
  expect(await deliver(second)).toMatchObject({ ending: 'waiting' });
  expect(wakeDelivery).not.toHaveBeenCalled();
  await deliver(first);
  await waitFor(() => wakeDelivery.mock.calls.length > 0);
  expect(wakeDelivery.mock.calls).toEqual([[second, 1]]);
  await deliver(second);
  expect((await core.jobs.load(second)).distributions[0].status).toBe('duplicate');
});
