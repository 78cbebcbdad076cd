import { backoffMs } from '../../../src/domain/deliveries/backoff';
import {
  acceptUpload,
  cancelJob,
  endWorkflow,
  failJob,
  recordCopy,
  recordOutcome,
  recordReading,
  recordRouting,
  replayFailures,
  requestRetry,
  retryDelivery,
} from '../../../src/domain/jobs/decider';
import { evolveJob } from '../../../src/domain/jobs/evolve';
import { isBeingPrepared } from '../../../src/domain/jobs/job';
import { removeOriginal } from '../../../src/domain/jobs/retention';
import { statusOf } from '../../../src/domain/jobs/status';

const at = '2026-02-14T18:00:00.000Z';
const accept = (job) => acceptUpload(job, 'j', { bundleId: 1, filename: 'a.jpg' }, at);
const read = (job) =>
  recordReading(
    job,
    { metadata: {}, unreadable: {}, warnings: [] },
    { legacyCharset: 'cp1252' },
    at,
  );
const to = (destinationId, more = {}) => ({
  destinationId,
  destinationName: 'Wire',
  matchedBy: [],
  transforms: [],
  ...more,
});
const route =
  (...routes) =>
  (job) =>
    recordRouting(job, { bundleRevision: 0, routes, warnings: [] }, at);
const outcome = (type, more) => (destinationId) => (job) =>
  recordOutcome(job, { type, destinationId, ...more }, at);
const deliver = outcome('PictureDelivered', { remotePath: '/a.jpg' });
const stumble = outcome('DeliveryAttemptFailed', { error: '421', nextAttemptAt: at });
const fail = outcome('DeliveryFailed', { error: '530', attempted: true, runId: 'r' });
const cancel = outcome('DeliveryCancelled', { reason: 'Deleted', cause: 'destination_deleted' });
const given = (...commands) =>
  [accept, ...commands].reduce((job, command) => command(job).reduce(evolveJob, job), undefined);
const two = route(to(1), to(2));
const held = to(2, { heldBecause: 'unreadable' });

test.each([
  ['pending', []],
  ['processing', [read]],
  ['processing', [two, fail(1), stumble(2)]],
  ['unrouted', [route()]],
  ['completed', [two, deliver(1), stumble(2), deliver(2)]],
  ['completed', [two, deliver(1), cancel(2)]],
  ['partial', [two, deliver(1), fail(2)]],
  ['failed', [two, cancel(1), fail(2)]],
  ['failed', [route(to(1), held), fail(1)]],
  ['failed', [read, (job) => failJob(job, 'runaway', at)]],
  ['held', [route(to(1), held), deliver(1)]],
  ['cancelled', [two, cancel(1), cancel(2)]],
])('status %s (case %#)', (status, commands) => {
  const job = given(...commands);
  expect(statusOf(job)).toBe(status);
  expect(job.completedAt).toBe(['pending', 'processing'].includes(status) ? null : at);
});

test('every command recognises its own repeat', () => {
  const commands = [
    read,
    route(to(1, { transforms: [{}] }), to(2), to(3)),
    (job) => recordCopy(job, [1], { changed: true, changes: [], warnings: [] }, at),
    deliver(1),
    fail(2),
    cancel(3),
    (job) => endWorkflow(job, at),
  ];
  const finished = given(...commands);
  expect(finished.workflowEnded).toBe(true);
  for (const command of [accept, ...commands]) expect(command(finished)).toEqual([]);
});

test('a picture that arrived despite a cancel is recorded as delivered', () => {
  expect(given(route(to(1)), cancel(1), deliver(1)).distributions[0]).toMatchObject({
    status: 'delivered',
    error: null,
  });
});

test('a workflow cannot end while a delivery waits', () => {
  expect(endWorkflow(given(two, deliver(1)), at)).toEqual([]);
});

test('backoff runs from 1 s to 60 s', () => {
  expect([1, 2, 3, 6, 7, 5000].map(backoffMs)).toEqual([1000, 2000, 4000, 32_000, 60_000, 60_000]);
});

describe('retry, cancel and replay', () => {
  const retry =
    (...resend) =>
    (job) =>
      requestRetry(job, resend, { userId: 1 }, at);
  const stop = (job) => cancelJob(job, { cause: 'by_user' }, at);
  const statuses = (job) =>
    job.distributions.map(({ destinationId, status }) => `${destinationId} ${status}`);

  test('a new routing keeps what arrived, reopens what did not, and drops what no rule wants', () => {
    const before = [
      route(to(1), to(2), to(3), to(4)),
      deliver(1),
      fail(2),
      fail(3),
      deliver(4),
      (job) => endWorkflow(job, at),
    ];
    const job = given(...before, retry(4), route(to(2), to(4), to(5)));
    expect(statuses(job)).toEqual([
      '2 pending',
      '4 pending',
      '5 pending',
      '1 delivered',
      '3 cancelled',
    ]);
    expect(job).toMatchObject({ workflowEnded: false, completedAt: null, resend: [] });
  });

  test('a cancel before routing holds, and a later retry lifts it', () => {
    expect(statusOf(given(stop, two))).toBe('cancelled');
    expect(statusOf(given(stop, retry(), two))).toBe('processing');
    expect(statuses(given(route(to(1), held, to(3)), fail(3), stop))).toEqual([
      '1 cancelled',
      '2 cancelled',
      '3 cancelled',
    ]);
  });

  test('nothing goes between a retry and its new routing and copy', () => {
    const reroute = route(to(1, { transforms: [{}] }));
    const copy = (job) => recordCopy(job, [1], { changed: true, changes: [], warnings: [] }, at);
    const steps = [route(to(1)), retry(), reroute, copy];
    const jobs = steps.map((_, index) => given(...steps.slice(0, index + 1)));
    expect(jobs.map((job) => isBeingPrepared(job, job.distributions[0]))).toEqual([
      false,
      true,
      true,
      false,
    ]);
  });

  test('a cancelled resend leaves the picture delivered, so a later retry sends nothing', () => {
    const one = route(to(1));
    expect(statuses(given(one, deliver(1), retry(1), one, stop, retry(), one))).toEqual([
      '1 delivered',
    ]);
  });

  test('a retry judges a superseded picture anew', () => {
    const supersede = outcome('DeliverySkipped', { status: 'superseded', remotePath: null });
    expect(statuses(given(two, supersede(1), deliver(2), retry(), two))).toEqual([
      '1 pending',
      '2 delivered',
    ]);
  });

  test('a cancel holds after a retry whose routing failed', () => {
    const job = given(two, retry(), (each) => failJob(each, 'runaway', at), stop, two);
    expect(statuses(job)).toEqual(['1 cancelled', '2 cancelled']);
  });

  test('a reset replays a failure once', () => {
    const job = given(two, fail(1), cancel(2));
    expect([replayFailures(job, 'r', at), replayFailures(job, 'reset', at)]).toMatchObject([
      [],
      [{ destinationId: 1 }],
    ]);
  });

  test('a cancel that version 0.1.0 stored also holds for what had failed', () => {
    const job = given(two, fail(1), outcome('DeliveryCancelled', { reason: 'Cancelled' })(2));
    expect([replayFailures(job, 'reset', at), retryDelivery(job, 1, at)]).toMatchObject([
      [],
      [{ type: 'DeliveryCancelled', destinationId: 1 }],
    ]);
  });

  test('only an old completed or cancelled job loses its original, and then it cannot be retried', () => {
    const remove = (job) => removeOriginal(job, [], { done: '2027', unsent: '' }, at);
    for (const kept of [
      given(two),
      given(two, deliver(1), fail(2)),
      given(route()),
      given(route(held)),
    ])
      expect(remove(kept)).toEqual([]);
    expect(removeOriginal(given(two, stop), [], { done: at, unsent: at }, at)).toEqual([]);
    expect(() => given(two, deliver(1), deliver(2), remove, retry())).toThrow('no longer kept');
  });

  test('an unsent job loses its original by a setting of its own, and nothing sends it again', () => {
    const remove = (job) => removeOriginal(job, [], { done: '', unsent: '2027' }, at);
    const unsent = [[two, deliver(1), fail(2)], [two, fail(1), fail(2)], [route()], [route(held)]];
    expect(unsent.map((steps) => given(...steps, remove).originalRemoved)).not.toContain(false);
    for (const kept of [given(two), given(two, deliver(1), deliver(2)), given(two, stop)])
      expect(remove(kept)).toEqual([]);
    const failed = given(two, deliver(1), fail(2), remove);
    expect([retryDelivery(failed, 2, at), replayFailures(failed, 'later', at)]).toEqual([[], []]);
  });

  test('a job that was held for long and then cancelled is kept as long again', () => {
    const job = given(route(held), (each) => cancelJob(each, 'Cancelled', '2027-06'));
    const removes = (done) => removeOriginal(job, [], { done, unsent: '2099' }, at).length > 0;
    expect([statusOf(job), removes('2027-05'), removes('2027-07')]).toEqual([
      'cancelled',
      false,
      true,
    ]);
  });

  test('a superseded job is kept until its correction has arrived, or else as an unsent one', () => {
    const skip = (job) =>
      recordOutcome(job, { type: 'DeliverySkipped', destinationId: 2, status: 'superseded' }, at);
    const job = given(two, deliver(1), skip);
    const removes = (correction, unsent) =>
      removeOriginal(job, [correction], { done: '2027', unsent }, at).length > 0;
    expect(removes(given(two), '2027')).toBe(false);
    expect([removes(given(two, stop), ''), removes(given(two, stop), '2027')]).toEqual([
      false,
      true,
    ]);
    expect(removes(given(two, deliver(2)), '')).toBe(true);
  });
});
