import { JobLog } from '../../../src/application/log/job-log';
import { openStreams } from '../../../src/application/log/streams';
import { RevisionConflict } from '../../../src/stores/event-store';

const at = '2026-02-14T18:00:00.000Z';
const IDS = [1, 2, 3, 4, 5];
const delivered = (destinationId) => ({
  type: 'PictureDelivered',
  destinationId,
  remotePath: '/a.jpg',
  delayMs: 1,
});

/** A routed job in a test double of the store, which notes the types in each append. */
async function routedJob() {
  const [stored, appends] = [[], []];
  const store = {
    onAppend() {},
    readStream: async (_stream, from) => stored.slice(from),
    async append(stream, revision, events) {
      await store.onAppend();
      if (revision !== stored.length - 1) throw new RevisionConflict(stream, revision);
      stored.push(...events);
      appends.push(events.map(({ type, data }) => `${type} ${data.destinationId}`));
    },
  };
  const { jobs } = openStreams(store);
  const routes = IDS.map((destinationId) => ({
    destinationId,
    destinationName: 'Wire',
    matchedBy: [],
    transforms: [],
  }));
  await jobs.execute('a', () => [
    { type: 'UploadAccepted', at, jobId: 'a', upload: { bundleId: 1, filename: 'a.jpg' } },
    { type: 'JobRouted', at, jobId: 'a', bundleRevision: 0, routes, warnings: [] },
  ]);
  appends.length = 0;
  return { store, appends, log: new JobLog(jobs) };
}

test('arrivals during a write share the next, and none is recorded twice', async () => {
  const { store, appends, log } = await routedJob();
  let others;
  store.onAppend = () =>
    void (others ??= [2, 3, 3, 4, 5].map((id) => log.recordOutcome('a', delivered(id))));
  await log.recordOutcome('a', delivered(1));
  await Promise.all(others);
  expect(appends).toEqual(
    [[1], [2, 3, 4, 5]].map((ids) => ids.map((id) => `PictureDelivered ${id}`)),
  );
});

test('a failed write fails all that shared it, and they can be recorded again', async () => {
  const { store, appends, log } = await routedJob();
  const both = () => Promise.allSettled([1, 2].map((id) => log.recordOutcome('a', delivered(id))));
  store.onAppend = () => Promise.reject(new Error('down'));
  expect(await both()).toMatchObject([{ status: 'rejected' }, { status: 'rejected' }]);
  store.onAppend = () => undefined;
  await both();
  expect(appends).toEqual([['PictureDelivered 1', 'PictureDelivered 2']]);
});

test("another process's write is not missed for want of a read", async () => {
  const { store, appends, log } = await routedJob();
  await new JobLog(openStreams(store).jobs).recordOutcome('a', delivered(1));
  await log.recordOutcome('a', delivered(1));
  expect(appends).toEqual([['PictureDelivered 1']]);
});
