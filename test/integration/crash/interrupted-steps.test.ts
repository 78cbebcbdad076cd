import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pino } from 'pino';
import { v7 as timeOrderedId } from 'uuid';
import { runProjector } from '../../../projections/runner';
import { createCore } from '../../../src/server/wiring';
import { openStores } from '../../../src/server/stores';
import { Recovery } from '../../../src/application/pipeline/recovery';
import { removeOldOriginals } from '../../../src/application/pipeline/retention';
import { statusOf } from '../../../src/domain/jobs/status';
import { scratchFolders } from '../../support/scratch';

// Each test writes the log as a crash between two steps leaves it, then runs the chore that heals it.

const at = '2026-02-14T18:00:00.000Z';
const cutoff = '2026-02-15T00:00:00.000Z';
let core, stopping, projecting, warnings;

afterEach(async () => {
  jest.restoreAllMocks();
  stopping.abort();
  await projecting;
  await core.stores.close();
});
const newFolder = scratchFolders();
beforeEach(async () => {
  const settings = { DATA_DIR: newFolder() };
  warnings = [];
  const log = pino({ level: 'warn' }, { write: (line) => warnings.push(JSON.parse(line).msg) });
  const stores = await openStores(settings, log);
  core = createCore({ settings, stores, log, rootKey: 'k'.repeat(40) });
  stopping = new AbortController();
  projecting = runProjector(stores.events, stores.documents, log, stopping.signal);
});

/** A job whose workflow has ended, routed to each destination that `events` name. */
async function addJob(...events) {
  const jobId = timeOrderedId({ msecs: Date.parse(at) });
  const routes = events
    .filter(({ destinationId }) => destinationId)
    .map(({ destinationId }) => ({ destinationId, transforms: [] }));
  await core.streams.jobs.execute(jobId, () =>
    [
      { type: 'UploadAccepted', upload: { bundleId: 1, filename: 'a.jpg' } },
      { type: 'JobRouted', routes, warnings: [] },
      ...events,
      { type: 'WorkflowEnded' },
    ].map((event) => ({ ...event, at, jobId })),
  );
  return jobId;
}

const delivered = (destinationId) => ({ type: 'PictureDelivered', destinationId, delayMs: 1 });
const failed = (destinationId) => ({ type: 'DeliveryFailed', destinationId, error: '530' });
const held = (destinationId) => ({ type: 'DeliveryHeld', destinationId, reason: 'No caption' });

describe('retention', () => {
  const removed = { type: 'OriginalRemoved' };
  const prune = () => removeOldOriginals(core, cutoff, stopping.signal);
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
    const leftOver = filesOf(await addJob(delivered(1), removed));
    const needed = filesOf(await addJob(failed(1)));
    const notInTheLogYet = filesOf(timeOrderedId({ msecs: 0 }));
    writeFileSync(join(core.settings.DATA_DIR, 'originals', '.DS_Store'), '');
    await prune();
    expect(leftOver.filter(existsSync)).toEqual([]);
    expect([...needed, ...notInTheLogYet].filter(existsSync)).toHaveLength(4);
  });

  test('a folder that cannot be listed holds up no other', async () => {
    const files = filesOf(await addJob(delivered(1)));
    symlinkSync('zz', join(core.settings.DATA_DIR, 'originals', 'zz'));
    await prune();
    expect(files.filter(existsSync)).toEqual([]);
    expect(warnings).toEqual(['A folder of originals could not be listed']);
  });

  test('a file that cannot be removed holds up no other, and goes at a later pass', async () => {
    const [original, thumbnail] = filesOf(await addJob(delivered(1)));
    const others = filesOf(await addJob(delivered(1)));
    rmSync(thumbnail);
    mkdirSync(thumbnail);
    await prune();
    expect(others.filter(existsSync)).toEqual([]);
    expect(warnings).toContain('An old original could not be removed');
    rmSync(thumbnail, { recursive: true });
    await prune();
    expect(existsSync(original)).toBe(false);
  });
});

describe('recovery', () => {
  const change = (type, destinationId) =>
    core.streams.bundles.execute(1, () => [{ type, at, bundleId: 1, destinationId, settings: {} }]);
  async function statuses(jobId) {
    const job = await core.jobs.load(jobId);
    return [statusOf(job), ...job.distributions.map(({ status }) => status)];
  }
  let sweep;
  beforeEach(async () => {
    for (const id of [1, 2, 3]) await change('DestinationCreated', id);
    // No Temporal: these jobs have ended, and none may get a workflow again.
    const recovery = new Recovery(core.jobs, core.readModels, undefined, core.log);
    sweep = () => recovery.sweep(stopping.signal);
  });

  test('cancels what is held for a deleted destination, whatever else the job has', async () => {
    const jobs = [
      await addJob(held(3)),
      await addJob(held(3), held(1)),
      await addJob(held(3), failed(1)),
      await addJob(held(3), failed(1), delivered(2)),
    ];
    await change('DestinationDeleted', 3);
    await sweep();
    await sweep();
    expect(await Promise.all(jobs.map(statuses))).toEqual([
      ['cancelled', 'cancelled'],
      ['held', 'cancelled', 'held'],
      ['failed', 'cancelled', 'failed'],
      ['partial', 'cancelled', 'failed', 'delivered'],
    ]);
    expect(warnings).toEqual([]);
  });

  test('does so at once when another process was cut short in the deletion', async () => {
    const job = await addJob(held(2));
    await sweep();
    await change('DestinationDeleted', 2);
    await sweep();
    expect(await statuses(job)).toEqual(['cancelled', 'cancelled']);
  });

  test('and in time for a delivery that was held just after the deletion', async () => {
    await change('DestinationDeleted', 2);
    await sweep();
    const job = await addJob(held(2));
    jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 600_000);
    await sweep();
    expect(await statuses(job)).toEqual(['cancelled', 'cancelled']);
  });
});
