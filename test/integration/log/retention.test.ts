import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { v7 as timeOrderedId } from 'uuid';
import { removeOldMemos } from '../../../src/application/pipeline/old-memos';
import { removeOldOriginals } from '../../../src/application/pipeline/retention';
import { openCore } from '../../support/core';
import { scratchFolders } from '../../support/scratch';
import { addBundle, addJob, delivered, failed, retrying, upload } from '../../support/stored-jobs';

const cutoff = '2026-02-15T00:00:00.000Z';
let core;

afterEach(() => core.stop());
const newFolder = scratchFolders();
beforeEach(async () => {
  core = await openCore(newFolder());
  core.project();
});

const removed = { type: 'OriginalRemoved' };
const prune = () =>
  removeOldOriginals(core, { done: cutoff, unsent: '' }, new AbortController().signal);
function filesOf(jobId) {
  const thumbnail = join('thumbnails', jobId.slice(-2), `${jobId}-small.jpg`);
  const paths = [core.originals.pathOf(jobId), join(core.settings.DATA_DIR, thumbnail)];
  for (const path of paths) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, 'x');
  }
  return paths;
}

test('removes the files of a job whose removal is on record, and no others', async () => {
  await prune();
  const leftOver = filesOf(await addJob(core, delivered(1), removed));
  const needed = filesOf(await addJob(core, failed(1)));
  const notInTheLogYet = filesOf(timeOrderedId({ msecs: 0 }));
  writeFileSync(join(core.settings.DATA_DIR, 'originals', '.DS_Store'), '');
  await prune();
  expect(leftOver.filter(existsSync)).toEqual([]);
  expect([...needed, ...notInTheLogYet].filter(existsSync)).toHaveLength(4);
});

test('a folder that cannot be listed holds up no other', async () => {
  const files = filesOf(await addJob(core, delivered(1)));
  symlinkSync('zz', join(core.settings.DATA_DIR, 'originals', 'zz'));
  await prune();
  expect(files.filter(existsSync)).toEqual([]);
  expect(core.warnings).toEqual(['A folder of originals could not be listed']);
});

test('a file that cannot be removed holds up no other, and goes at a later pass', async () => {
  const [original, thumbnail] = filesOf(await addJob(core, delivered(1)));
  const others = filesOf(await addJob(core, delivered(1)));
  rmSync(thumbnail);
  mkdirSync(thumbnail);
  await prune();
  expect(others.filter(existsSync)).toEqual([]);
  expect(core.warnings).toContain('An old original could not be removed');
  rmSync(thumbnail, { recursive: true });
  await prune();
  expect(existsSync(original)).toBe(false);
});

test('keeps the original of a superseded job while its correction waits', async () => {
  const superseded = { type: 'DeliverySkipped', destinationId: 1, status: 'superseded' };
  const [first, correction] = [await addJob(core, superseded), await addJob(core, retrying(1))];
  for (const job of await Promise.all([first, correction].map((id) => core.jobs.load(id))))
    await core.pictures.register(job);
  const files = filesOf(first);
  await prune();
  expect(files.filter(existsSync)).toEqual(files);
  await core.jobs.recordOutcome(correction, delivered(1));
  await prune();
  expect(files.filter(existsSync)).toEqual([]);
});

test('an original stays for as long as an edit of it is kept', async () => {
  const bundleId = await addBundle(core, [1]);
  const first = await addJob(core, upload({ bundleId }), delivered(1));
  const files = filesOf(first);
  const edit = {
    of: first,
    originalId: first,
    version: 'edit',
    edits: {},
    warnings: [],
    cancelled: [],
  };
  const second = await addJob(
    core,
    { ...upload({ bundleId }), type: 'EditAccepted', edit, user: {} },
    failed(1),
  );
  for (const id of [first, second]) await core.pictures.register(await core.jobs.load(id));
  await prune();
  expect(files.filter(existsSync)).toEqual(files);

  await core.jobs.recordOutcome(second, delivered(1));
  await removeOldOriginals(core, { done: '9999', unsent: '' }, new AbortController().signal);
  expect(files.filter(existsSync)).toEqual([]);
  expect((await core.jobs.load(second)).originalRemoved).toBe(true);
});

test('an old memo goes, unless its picture’s original is kept', async () => {
  core.follow();
  const [kept, gone, stray] = [1, 2, 3].map((msecs) => timeOrderedId({ msecs }));
  const fresh = timeOrderedId();
  mkdirSync(dirname(core.memos.pathOf(kept)), { recursive: true });
  for (const id of [kept, gone, stray, fresh]) writeFileSync(core.memos.pathOf(id), 'x');
  await addJob(core, { type: 'MemoAttached', memo: { id: kept } }, failed(1));
  await addJob(core, { type: 'MemoAttached', memo: { id: gone } }, delivered(1), removed);
  await removeOldMemos(core, new AbortController().signal);
  expect((await core.memos.ids()).sort()).toEqual([kept, fresh]);
});
