import {
  isBehindAnotherVersion,
  isOwed,
  nextStep,
  stepAfterFailure,
} from '../../../src/domain/deliveries/next-step';
import { evolveJob } from '../../../src/domain/jobs/evolve';

const START = Date.parse('2026-02-14T18:00:00Z');
const SECOND = 1000;
const HOUR = 3600 * SECOND;
const time = (ms) => new Date(START + ms).toISOString();

/** A job routed to destination 1, `ms` after the start, and then what else happened to it. */
function jobOf({ id = 'mine', sha256 = 'a', ms = 0, transforms = [] }, ...events) {
  return [
    { type: 'UploadAccepted', upload: { filename: 'a.jpg', sha256 } },
    { type: 'JobRouted', routes: [{ destinationId: 1, transforms }], warnings: [] },
    ...events,
  ].reduce(
    (job, event) => evolveJob(job, { jobId: id, destinationId: 1, at: time(ms), ...event }),
    undefined,
  );
}
const mine = (...events) => jobOf({}, ...events);
const older = (sha256, ...events) => jobOf({ id: 'older', sha256, ms: -SECOND }, ...events);
const newer = (sha256, ...events) => jobOf({ id: 'newer', sha256, ms: SECOND }, ...events);

const DELIVERED = { type: 'PictureDelivered', remotePath: '/in/a_2.jpg' };
const CANCELLED = { type: 'DeliveryCancelled' };
const ATTEMPT = { type: 'DeliveryAttemptFailed', error: '421' };
const failedBy = (fault, ms = 0) => ({ ...ATTEMPT, fault, nextAttemptAt: time(ms) });
const STALLED = { ...failedBy('picture'), tookMs: 120 * SECOND };
const timesFailedBy = (times, fault) => mine(...Array(times).fill(failedBy(fault)));
const RETRY = { type: 'RetryRequested', resend: [] };
const FIT = { remoteName: 'a.jpg' };
const UNFIT = { remoteName: 'a.jpg', heldBecause: 'No caption' };
const downUntil = (ms) => ({ closedUntil: START + ms, lastError: 'Connect failed' });

function factsOf({ job = mine(), versions = [], destination = {}, duplicates = 'same_name' }) {
  const usual = { id: 1, enabled: true, retryHours: 24, maxConnections: 2, resumedAt: time(-HOUR) };
  const destinations = destination ? [{ ...usual, ...destination }] : [];
  return { job, destinationId: 1, versions, bundle: { duplicates, destinations } };
}

const sends = (remoteName) => ({ action: 'send', remoteName });
const waitsUntil = (ms) => ({ action: 'wait', until: START + ms });
const skips = (status, becauseOf) => ({
  action: 'skip',
  outcome: { type: 'DeliverySkipped', status, becauseOf },
});
const up = (facts) => ({ ...downUntil(-HOUR), hasUntried: false, slowRetries: 0, ...facts });
const GIVES_WAY = { action: 'give way' };
const NOTHING = { action: 'nothing' };
const BEHIND = { action: 'wait for version' };

test.each([
  ['a new picture has its copy checked first', { check: null }, { action: 'check' }],
  ['one that is fit is sent', {}, sends('a.jpg')],
  [
    'under the name that the check gave',
    { check: { remoteName: 'Oslo_a.jpg' } },
    sends('Oslo_a.jpg'),
  ],
  [
    'one that misses a requirement is held',
    { check: UNFIT },
    { action: 'hold', outcome: { type: 'DeliveryHeld', reason: 'No caption' } },
  ],
  ['one that failed before is sent', { job: mine(ATTEMPT) }, sends('a.jpg')],

  ...['picture', 'refusal', 'unconfirmed'].map((fault) => [
    `after a fault of its own (${fault}) it lets an untried picture go first`,
    { job: mine(failedBy(fault)), server: up({ hasUntried: true }) },
    GIVES_WAY,
  ]),
  [
    'but not for over a minute',
    { job: mine(failedBy('picture')), server: up({ hasUntried: true }), ms: 60 * SECOND },
    sends('a.jpg'),
  ],
  [
    "nor after the server's fault",
    { job: mine(failedBy('server')), server: up({ hasUntried: true }) },
    sends('a.jpg'),
  ],
  [
    'pictures that were slow to fail leave a connection free',
    { job: mine(STALLED), server: up({ slowRetries: 1 }), ms: HOUR },
    GIVES_WAY,
  ],
  [
    'which one that failed quickly may use',
    { job: mine(failedBy('picture')), server: up({ slowRetries: 1 }) },
    sends('a.jpg'),
  ],
  [
    'unless there is only one',
    { job: mine(STALLED), server: up(), destination: { maxConnections: 1 } },
    sends('a.jpg'),
  ],
  ['and hold up no other', { server: up({ slowRetries: 9, hasUntried: true }) }, sends('a.jpg')],

  ['one that has arrived needs nothing', { job: mine(DELIVERED) }, NOTHING],
  ['nor one that was cancelled', { job: mine(CANCELLED) }, NOTHING],
  ['nor one that is held', { job: mine({ type: 'DeliveryHeld' }) }, NOTHING],
  ['nor one that failed for good', { job: mine({ type: 'DeliveryFailed' }) }, NOTHING],
  [
    'nor one that a new routing dropped',
    { job: mine(RETRY, { type: 'JobRouted', routes: [], warnings: [] }) },
    NOTHING,
  ],
  [
    'a deleted destination cancels it',
    { destination: null },
    { action: 'cancel', outcome: { reason: 'The destination was deleted' } },
  ],
  ['but not if it has arrived', { destination: null, job: mine(DELIVERED) }, NOTHING],

  ['a pause ends only with the log', { destination: { enabled: false } }, waitsUntil(Infinity)],
  [
    'nothing expires in a pause',
    { destination: { enabled: false }, server: downUntil(Infinity), ms: 99 * HOUR },
    waitsUntil(Infinity),
  ],
  ['a retry waits for its new routing', { job: mine(RETRY) }, waitsUntil(Infinity)],
  ['a rewrite is waited for', { job: jobOf({ transforms: [{}] }) }, waitsUntil(Infinity)],

  [
    'a server that is down is left until its next probe',
    { server: downUntil(8 * SECOND) },
    waitsUntil(8 * SECOND),
  ],
  ['and tried then', { server: downUntil(8 * SECOND), ms: 8 * SECOND }, sends('a.jpg')],
  [
    'a probe under way is waited for, up to the deadline',
    { server: downUntil(Infinity) },
    waitsUntil(24 * HOUR),
  ],
  [
    'at the deadline it gives up, in the words of the server',
    { server: downUntil(25 * HOUR), ms: 24 * HOUR },
    { action: 'give up', error: 'Connect failed' },
  ],
  [
    'the hours count again after a pause',
    { server: downUntil(Infinity), ms: 24 * HOUR, destination: { resumedAt: time(HOUR) } },
    waitsUntil(25 * HOUR),
  ],
  ['a server that is up is tried, however late', { ms: 99 * HOUR }, sends('a.jpg')],

  [
    'a file that the destination has is a duplicate',
    { versions: [older('a', DELIVERED)] },
    skips('duplicate', 'older'),
  ],
  [
    'even if it would now be held',
    { versions: [older('a', DELIVERED)], check: UNFIT },
    skips('duplicate', 'older'),
  ],
  [
    'unless the bundle delivers duplicates',
    { versions: [older('a', DELIVERED)], duplicates: 'deliver' },
    sends('a_2.jpg'),
  ],
  [
    'a correction takes the name of its picture',
    { versions: [older('b', DELIVERED)] },
    sends('a_2.jpg'),
  ],
  [
    'a correction on its way supersedes it',
    { versions: [newer('b')] },
    skips('superseded', 'newer'),
  ],
  ['but not one that was cancelled', { versions: [newer('b', CANCELLED)] }, sends('a.jpg')],
  ['an earlier version is not waited for', { versions: [older('b')] }, sends('a.jpg')],
  ['an earlier upload of the same file goes first', { versions: [older('a')] }, BEHIND],
  ['a version that is being routed is waited for', { versions: [newer('b', RETRY)] }, BEHIND],
  [
    'in an outage it keeps its slot all the same',
    { versions: [older('a')], server: downUntil(SECOND) },
    waitsUntil(SECOND),
  ],
])('%s', (_, { server = downUntil(-HOUR), ms = 0, check = FIT, ...given }, step) => {
  expect(nextStep(factsOf(given), server, START + ms, check ?? undefined)).toMatchObject(step);
});

const again = (ms, queuedMs = ms) => ({
  action: 'try again',
  nextAttemptAt: START + ms,
  queueAt: START + queuedMs,
});

test.each([
  ['a first fault is tried again in a second', {}, again(SECOND)],
  ['a third in four', { job: mine(ATTEMPT, ATTEMPT) }, again(4 * SECOND)],
  ['a twentieth in a minute', { job: mine(...Array(19).fill(ATTEMPT)) }, again(60 * SECOND)],
  [
    'in an outage it queues at once for the next probe',
    { server: { isOn: true, nextProbeAt: START + HOUR } },
    again(HOUR, 0),
  ],
  [
    'a fault of our own backs off, though a probe is due',
    { server: { isOn: true, nextProbeAt: START } },
    again(SECOND),
  ],
  ...[2, 5, 18].map((seconds, before) => [
    `refusal ${before + 1} is tried again in ${seconds} s`,
    { fault: 'refusal', job: timesFailedBy(before, 'refusal') },
    again(seconds * SECOND),
  ]),
  [
    'a fourth is the end',
    { fault: 'refusal', job: timesFailedBy(3, 'refusal') },
    { action: 'give up' },
  ],
  [
    'other faults do not count as refusals',
    { fault: 'refusal', job: timesFailedBy(9, 'picture') },
    again(2 * SECOND),
  ],
  [
    'nor do those before a retry',
    {
      fault: 'refusal',
      job: mine(
        ...Array(3).fill(failedBy('refusal')),
        { type: 'DeliveryFailed' },
        { type: 'DeliveryReopened' },
      ),
    },
    again(2 * SECOND),
  ],
  ['one copy without a confirmation is sent again', { fault: 'unconfirmed' }, again(SECOND)],
  [
    'a second is not',
    { fault: 'unconfirmed', job: timesFailedBy(1, 'unconfirmed') },
    { action: 'give up' },
  ],
  ['a lasting refusal is the end', { fault: 'lasting' }, { action: 'give up' }],
  [
    'and so is any fault after retry_hours',
    { destination: { retryHours: 0 } },
    { action: 'give up' },
  ],
])('after a failure: %s', (_, { fault = 'server', server = { isOn: false }, ...given }, step) => {
  const { owed } = nextStep(factsOf(given), downUntil(-HOUR), START, FIT);
  expect(stepAfterFailure(owed, fault, server, START)).toEqual(step);
});

test.each([
  ['nothing', {}, true],
  ['a pause', { destination: { enabled: false } }, true],
  ['a retry', { job: mine(RETRY) }, true],
  ['a cancel', { job: mine(CANCELLED) }, false],
  ['the deletion of its destination', { destination: null }, false],
])('whether a transfer goes on after %s', (_, given, owed) => {
  expect(isOwed(factsOf(given))).toBe(owed);
});

test.each([
  ['is waiting', { versions: [older('a', ATTEMPT)] }, true],
  ['has arrived', { versions: [older('a', DELIVERED)] }, false],
  ['was cancelled', { versions: [older('a', CANCELLED)] }, false],
  ['no longer matters', { versions: [older('a')], job: mine(CANCELLED) }, false],
])('whether a picture is behind an earlier upload that %s', (_, given, isBehind) => {
  expect(isBehindAnotherVersion(factsOf(given))).toBe(isBehind);
});
