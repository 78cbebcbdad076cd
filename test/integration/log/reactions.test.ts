import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { rebuildReadModels } from '../../../src/cli/maintenance/rebuild';
import { AppError } from '../../../src/common/errors';
import { statusOf } from '../../../src/domain/jobs/status';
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
  upload,
} from '../../support/stored-jobs';
import { waitFor } from '../../support/wait';

// No projector runs here: reactions read the log alone.

let core, folder;
afterEach(() => (jest.restoreAllMocks(), core.stop()));
const newFolder = scratchFolders();
beforeEach(async () => {
  core = await openCore((folder = newFolder()));
  await addBundle(core, [1, 2, 3]);
});

async function restart() {
  await core.stop();
  core = await openCore(folder);
}
const remove = (id) => changeDestination(core, 'DestinationDeleted', id);
async function statuses(jobId) {
  const job = await core.jobs.load(jobId);
  return [statusOf(job), ...job.distributions.map(({ status }) => status)];
}

describe('a deleted destination', () => {
  test('has what waits or is held for it cancelled after a crash, whatever else the job has', async () => {
    const jobs = [
      await addJob(core, held(3)),
      await addJob(core, held(3), held(1)),
      await addJob(core, held(3), failed(1)),
      await addJob(core, held(3), failed(1), delivered(2)),
      await addJob(core, retrying(3), retrying(1)),
    ];
    await remove(3);
    core.follow();
    await core.reactions.settle();
    expect(await Promise.all(jobs.map(statuses))).toEqual([
      ['cancelled', 'cancelled'],
      ['held', 'cancelled', 'held'],
      ['failed', 'cancelled', 'failed'],
      ['partial', 'cancelled', 'failed', 'delivered'],
      ['processing', 'cancelled', 'retrying'],
    ]);
    expect(core.warnings).toEqual([]);
  });

  test('and at once when another process deletes it', async () => {
    core.follow();
    const job = await addJob(core, held(2));
    const other = await openCore(folder);
    await changeDestination(other, 'DestinationDeleted', 2);
    await other.stop();
    await core.reactions.settle();
    expect(await statuses(job)).toEqual(['cancelled', 'cancelled']);
  });

  test('and for a picture that was routed to it just after the deletion', async () => {
    core.follow();
    await remove(2);
    await core.reactions.settle();
    const job = await addJob(core, held(2));
    await core.reactions.settle();
    expect(await statuses(job)).toEqual(['cancelled', 'cancelled']);
  });

  test('and when the store fails in the middle', async () => {
    const job = await addJob(core, held(2));
    await remove(2);
    jest
      .spyOn(core.stores.events, 'append')
      .mockRejectedValueOnce(new AppError('unavailable', 'Down'));
    core.follow();
    await waitFor(async () => (await statuses(job))[0] === 'cancelled');
    expect(core.warnings).toEqual(['A reader of the log begins again']);
  });
});

test('read models that are empty cancel nothing', async () => {
  core.follow();
  core.project();
  await core.readModels.caughtUp();
  await core.stores.documents.clear();
  const job = await addJob(core, retrying(1), held(2));
  await core.reactions.settle();
  expect(await statuses(job)).toEqual(['processing', 'retrying', 'held']);
});

test.each([
  ['the admin who deleted them', 2, 2],
  ['the first admin, if the event names none', undefined, 1],
])("a deleted user's bundles pass to %s, also after a crash", async (_, deletedBy, heir) => {
  const user = (userId) => ({ type: 'UserCreated', at, userId, settings: { isAdmin: userId < 3 } });
  await core.streams.users.execute('all', () => [1, 2, 3, 4].map(user));
  const owned = await addBundle(core, [], { ownerId: 3, memberIds: [4] });
  const joined = await addBundle(core, [], { ownerId: 4, memberIds: [3, 1] });
  await core.streams.users.execute('all', () => [
    { type: 'UserDeleted', at, userId: 3, deletedBy },
  ]);
  core.follow();
  await core.reactions.settle();
  expect(await core.streams.bundles.load(owned)).toMatchObject({ ownerId: heir, memberIds: [4] });
  expect(await core.streams.bundles.load(joined)).toMatchObject({ ownerId: 4, memberIds: [1] });
});

test('a reaction resumes where it was: a rebuild repeats nothing, and a lost bookmark all', async () => {
  async function reactionsInOneRun() {
    const seen = [];
    core.reactions.add({
      name: 'test',
      events: { DestinationDeleted: true },
      react: async (events) => seen.push(...events.map(({ destinationId }) => destinationId)),
    });
    core.follow();
    await core.reactions.settle();
    await restart();
    return seen;
  }
  await remove(1);
  expect(await reactionsInOneRun()).toEqual([1]);
  await remove(2);
  await rebuildReadModels(core.stores, { step() {}, advance() {} });
  expect(await reactionsInOneRun()).toEqual([2]);
  rmSync(join(folder, 'bookmarks/test.json'));
  expect(await reactionsInOneRun()).toEqual([1, 2]);
});

test('versions that an earlier release stored are linked, and nothing is sent for it', async () => {
  await addBundle(core, [1, 2], { duplicates: 'same_name' });
  const old = await addJob(core, upload({ sha256: 'typo' }), held(1), delivered(2));
  const correction = await addJob(
    core,
    upload({ sha256: 'right' }, '2026-02-14T18:05:00.000Z'),
    delivered(1),
  );
  for (const id of [old, correction]) await core.pictures.register(await core.jobs.load(id));
  core.follow();
  await core.reactions.settle();
  expect(await core.jobs.load(old)).toMatchObject({
    replacedBy: correction,
    distributions: [{ status: 'superseded' }, { status: 'delivered' }],
  });
  expect(await core.jobs.load(correction)).toMatchObject({
    replacedBy: null,
    workflowEnded: true,
    distributions: [{ destinationId: 1 }],
  });
});
