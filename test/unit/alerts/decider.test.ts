import {
  afterFailure,
  hear,
  nextAlert,
  nextReviewAt,
  review,
} from '../../../src/domain/alerts/decider';
import { ALERT_CAUSES } from '../../../src/domain/alerts/events';
import { EMPTY_OUTBOX, evolveOutbox } from '../../../src/domain/alerts/outbox';

const timings = { alertGatherMs: 3000, alertDownMs: 60_000, alertReminderMs: 600_000 };
const time = (seconds) => new Date(seconds * 1000).toISOString();

/** A channel whose clock is in seconds. */
function channelWith(causes = ALERT_CAUSES) {
  const channel = { id: 1, causes };
  const apply = (events) => void (it.outbox = events.reduce(evolveOutbox, it.outbox));
  const it = {
    outbox: EMPTY_OUTBOX,
    fault(cause, seconds, heard = seconds) {
      const [id, at] = [`${cause}${seconds}`, time(seconds)];
      const note = {
        kind: 'fault',
        id,
        cause,
        subject: 's',
        began: at,
        at,
        name: 'Wire',
        bundleId: 1,
        destinationId: 1,
        filename: 'a.jpg',
        error: 'No',
      };
      apply(hear(it.outbox, channel, note, time(heard)));
    },
    back: (seconds) =>
      apply(
        hear(
          it.outbox,
          channel,
          { kind: 'recovery', id: `r${seconds}`, subject: 's', at: time(seconds) },
          time(seconds),
        ),
      ),
    delivered: (id) =>
      apply(
        hear(
          it.outbox,
          channel,
          { kind: 'delivery', alert: { id, cause: 'picture_delivered', at: time(0) } },
          time(0),
        ),
      ),
    /** All titles so far. */
    at(seconds, waiting = 5) {
      apply(review(it.outbox, channel, { timings, unsentAt: () => waiting, at: time(seconds) }));
      return it.outbox.alerts.map(({ title }) => title);
    },
    fails: (seconds, isRefused) =>
      apply(
        afterFailure(
          it.outbox,
          channel,
          { alert: nextAlert(it.outbox), error: 'No', isRefused },
          time(seconds),
        ),
      ),
  };
  return it;
}

test('an outage is told after a minute, then only a new count every ten, then its end', () => {
  const channel = channelWith();
  channel.fault('destination_down', 0);
  expect([nextReviewAt(channel.outbox, timings), channel.at(59)]).toEqual([60_000, []]);
  expect(channel.at(60)).toEqual(['Wire is down']);
  channel.fault('destination_down', 120);
  expect(channel.at(659, 9)).toHaveLength(1);
  expect(channel.at(660, 5)).toHaveLength(1);
  channel.fault('destination_down', 720);
  expect(channel.at(723, 9)).toEqual(['Wire is down', 'Wire is still down']);
  channel.back(800);
  channel.back(801);
  expect(channel.at(9999).slice(2)).toEqual(['Wire takes pictures again']);
  expect(nextReviewAt(channel.outbox, timings)).toBeUndefined();
});

test.each([
  ['is over within the minute', (channel) => channel.back(30), 5],
  ['keeps nothing waiting any more', () => undefined, 0],
])('an outage that %s is never told', (_name, meanwhile, waiting) => {
  const channel = channelWith();
  channel.fault('destination_down', 0);
  meanwhile(channel);
  channel.at(60, waiting);
  channel.back(90);
  expect(channel.at(9999)).toEqual([]);
});

test('a server that comes back and refuses the login is not called down', () => {
  const channel = channelWith();
  channel.fault('destination_down', 0);
  channel.fault('login_refused', 10);
  expect(channel.at(60)).toEqual(['Wire refused the login']);
});

test('events that are read again after a crash change nothing', () => {
  const channel = channelWith();
  channel.back(0);
  channel.fault('destination_down', 1);
  channel.at(61);
  const before = channel.outbox;
  channel.back(0);
  channel.fault('destination_down', 1, 70);
  expect(channel.outbox).toBe(before);
});

test("next week's outage is told anew, though nothing ended the last", () => {
  const channel = channelWith();
  for (const start of [0, 600_000]) {
    channel.fault('destination_down', start);
    channel.at(start + 60);
  }
  expect(channel.at(700_000)).toEqual(['Wire is down', 'Wire is down']);
});

test('a burst is one message, and what follows it is counted ten minutes later', () => {
  const channel = channelWith();
  for (const seconds of [0, 1, 2]) channel.fault('picture_held', seconds);
  channel.at(3);
  for (const seconds of [10, 20]) channel.fault('picture_held', seconds);
  expect(channel.at(602)).toEqual(['3 pictures held back from Wire']);
  expect(channel.at(603)[1]).toBe('2 more pictures held back from Wire');
});

test('a channel gets only its causes, and a recovery even without the outage', () => {
  const channel = channelWith(['recovered']);
  for (const cause of ['destination_down', 'picture_held']) channel.fault(cause, 0);
  channel.delivered('a');
  channel.at(60);
  channel.back(70);
  expect(channel.at(80)).toEqual(['Wire takes pictures again']);
});

test('trouble goes before deliveries; a refused alert is given up after two minutes, any after a day', () => {
  const channel = channelWith();
  for (const id of ['a', 'a']) channel.delivered(id);
  channel.fault('picture_held', 0);
  channel.at(3);
  const after = (...failure) => (channel.fails(...failure), nextAlert(channel.outbox)?.cause);
  expect(channel.outbox.alerts).toHaveLength(2);
  expect([after(100, true), after(5000, false), after(5000, true), after(90_000, false)]).toEqual([
    'picture_held',
    'picture_held',
    'picture_delivered',
    undefined,
  ]);
});
