import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { jobsModel } from '../../../projections/folds/jobs';
import { DeliveryDemand } from '../../../src/application/pipeline/demand';
import { Servers } from '../../../src/application/pipeline/servers';
import { openCore } from '../../support/core';
import { scratchFolders } from '../../support/scratch';
import {
  addBundle,
  addJob,
  at,
  changeDestination,
  delivered,
  failed,
  held,
  retrying,
} from '../../support/stored-jobs';
import { waitFor } from '../../support/wait';
import { withDatabase } from '../stores/sqlite-backend';

let core, folder;
afterEach(() => (jest.restoreAllMocks(), core.stop()));
const newFolder = scratchFolders();
beforeEach(async () => {
  core = await openCore((folder = newFolder()));
  await addBundle(core, [1, 2, 3]);
  core.follow();
});

const unfinishedIds = async () => (await core.unfinished.all()).map(({ id }) => id).sort();
const append = (jobId, ...events) =>
  core.jobs.record(jobId, () => events.map((event) => ({ ...event, at, jobId })));

async function restart(whileStopped = () => undefined) {
  await core.stop();
  core = await openCore(folder);
  await whileStopped();
  core.follow();
}

test('jobs come and go as they wait, end and are retried', async () => {
  const [done, open] = [
    await addJob(core, delivered(1)),
    await addJob(core, retrying(1), failed(2)),
  ];
  expect(await unfinishedIds()).toEqual([open]);
  expect(await core.unfinished.idsAt(2, ['failed'])).toEqual([open]);
  expect(core.unfinished.destinationsWaitedFor()).toEqual([1]);

  await append(open, delivered(1), delivered(2), { type: 'WorkflowEnded' });
  core.streams.forget();
  await append(done, { type: 'RetryRequested', resend: [] });
  expect(await core.unfinished.all()).toMatchObject([{ id: done, needsWorkflow: true, wakes: 1 }]);
  expect(core.unfinished.destinationsWaitedFor()).toEqual([]);
});

test('a start reads the unfinished jobs and what is new, and not the whole log', async () => {
  const before = [await addJob(core, retrying(1)), await addJob(core, held(2))];
  for (let count = 0; count < 20; count++) await addJob(core, delivered(1));
  await unfinishedIds();
  const head = await core.stores.events.head();
  let since, subscribe, readStream;
  await restart(async () => {
    since = await addJob(core, retrying(3));
    [subscribe, readStream] = ['subscribe', 'readStream'].map((name) =>
      jest.spyOn(core.stores.events, name),
    );
  });
  expect(await unfinishedIds()).toEqual([...before, since].sort());
  expect(subscribe.mock.calls.map(([after]) => after)).toContain(head);
  const jobsRead = readStream.mock.calls.filter(([stream]) => stream.startsWith('job-'));
  expect(jobsRead.map(([stream]) => stream.slice(4)).sort()).toEqual(before.sort());
});

test.each([
  ['damaged', (path) => writeFileSync(path, '{"position": "00')],
  [
    'from another log',
    (path) => writeFileSync(path, '{"position": "0000000000000007", "eventId": "x", "ids": []}'),
  ],
])('a bookmark that is %s loses no job', async (_, spoil) => {
  const job = await addJob(core, retrying(1));
  await restart(() => spoil(join(folder, 'bookmarks/unfinished-jobs.json')));
  expect(await unfinishedIds()).toEqual([job]);
  expect(core.unfinished.destinationsWaitedFor()).toEqual([1]);
});

describe('when the log is put back under a running process', () => {
  const putBackTo = (position) =>
    withDatabase(join(folder, 'events.db'), (database) =>
      database.prepare('DELETE FROM events WHERE position > ?').run(Number(position)),
    );

  test('an append drops the cached revision, and succeeds', async () => {
    const head = await core.stores.events.head();
    expect(await core.streams.ids.next('bundle', at)).toBe(2);
    putBackTo(head);
    const appends = jest.spyOn(core.stores.events, 'append');
    expect(await core.streams.ids.next('bundle', at)).toBe(2);
    expect(appends.mock.calls.length).toBeLessThanOrEqual(2);
  });

  test('all that was learnt from it is forgotten, even once it has grown again', async () => {
    core.project();
    const job = await addJob(core, retrying(1));
    const head = await core.stores.events.head();
    await append(job, delivered(1), { type: 'WorkflowEnded' });
    await changeDestination(core, 'DestinationDeleted', 3);
    await core.readModels.caughtUp();
    expect([await unfinishedIds(), (await core.directory.current()).destinations.size]).toEqual([
      [],
      2,
    ]);

    putBackTo(head);
    const later = await addJob(core, held(2), held(3));
    await waitFor(async () => (await core.directory.current()).destinations.has(3));
    await waitFor(async () => (await unfinishedIds()).join() === [job, later].sort().join());
    expect((await core.jobs.load(job)).distributions).toMatchObject([{ status: 'retrying' }]);
    await waitFor(
      async () => (await core.readModels.count(jobsModel, { tags: [['retrying:1']] })) === 1,
    );
  });
});

test('a destination is active while it has work and for a while after, unless it is paused', async () => {
  const demand = new DeliveryDemand({ ...core, servers: new Servers() }, 60_000);
  const active = async () =>
    (await unfinishedIds(), await demand.active()).map(({ id, hasWork }) => [id, hasWork]);
  const after = (ms) => jest.spyOn(Date, 'now').mockReturnValue(Date.now() + ms);
  expect(await active()).toEqual([]);

  await changeDestination(core, 'DestinationUpdated', 2, { enabled: false });
  const job = await addJob(core, retrying(1), retrying(2), held(3));
  expect(await active()).toEqual([[1, true]]);
  await append(job, delivered(1));
  after(30_000);
  expect(await active()).toEqual([[1, false]]);
  after(31_000);
  await changeDestination(core, 'DestinationUpdated', 2, { enabled: true });
  expect(await active()).toEqual([[2, true]]);
});

test('while a long log is being read, every destination is given a worker, the newest first', async () => {
  const unfinished = { destinationsWaitedFor: () => undefined, onFirstWaiting() {} };
  const demand = new DeliveryDemand({ ...core, unfinished, servers: new Servers() }, 60_000);
  expect(await demand.active()).toEqual([]);
  jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 3000);
  expect((await demand.active()).map(({ id }) => id)).toEqual([3, 2, 1]);
});

test('an event from a newer release stops the reading, and is named', async () => {
  const other = await openCore(newFolder());
  await other.stores.events.append('job-1', -1, [
    { id: 'x', type: 'JobMoved', version: 1, data: {} },
  ]);
  await expect(other.unfinished.run(new AbortController().signal)).rejects.toThrow(
    'JobMoved version 1, which this release does not know',
  );
  await other.stop();
});
