import type { Channel } from './channels';
import type { Alert, AlertEvent, FaultNote, RecoveryNote } from './events';
import { isLasting, isOfServer, topicOf, type Outbox, type Topic } from './outbox';
import { faultAlert, recoveryAlert } from './wording';

export interface AlertTimings {
  alertGatherMs: number;
  alertDownMs: number;
  alertReminderMs: number;
}

/** What a channel may come to hear of. A delivery is told as it is. */
export type News = FaultNote | RecoveryNote | { kind: 'delivery'; alert: Alert };

type Told = Pick<Channel, 'id' | 'causes'>;

type SubjectNow = (fault: FaultNote) => string;

const KEPT_MS = 24 * 3_600_000;
/** A receiver that is being set up, or restarted, may refuse for a moment. */
const KEPT_IF_REFUSED_MS = 2 * 60_000;

/** Takes news in the log's order. News that it has had before changes nothing. */
export function hear(
  outbox: Outbox,
  channel: Told,
  news: News,
  at: string,
  subjectNow: SubjectNow = ({ subject }) => subject,
): AlertEvent[] {
  const envelope = { at, channelId: channel.id };
  if (news.kind === 'delivery') {
    const isWanted =
      channel.causes.includes('picture_delivered') && !outbox.knownIds.includes(news.alert.id);
    return isWanted ? [{ type: 'AlertsRaised', ...envelope, alerts: [news.alert] }] : [];
  }
  if (news.kind === 'recovery') return recover(outbox, channel, news, at, subjectNow);
  const { causes } = channel;
  const isWanted =
    causes.includes(news.cause) || (isOfServer(news.cause) && causes.includes('recovered'));
  if (!isWanted || outbox.knownIds.includes(news.id)) return [];
  const earlier = Object.values(outbox.topics).find(
    ({ last }) =>
      last.cause === news.cause &&
      last.subject !== news.subject &&
      subjectNow(last) === news.subject,
  )?.last;
  // What has been told under an earlier subject goes on under that, with the destination that it was about.
  const { subject, destinationId, bundleId, name } = earlier ?? news;
  return [
    {
      type: 'FaultsNoted',
      ...envelope,
      notes: [{ ...news, subject, destinationId, bundleId, name }],
    },
  ];
}

function recover(
  outbox: Outbox,
  channel: Told,
  note: RecoveryNote,
  at: string,
  subjectNow: SubjectNow,
): AlertEvent[] {
  const envelope = { at, channelId: channel.id };
  const ended = Object.values(outbox.topics).filter(
    ({ last }) => isLasting(last.cause) && subjectNow(last) === note.subject && last.at <= note.at,
  );
  const announced = ended.find((each) => each.isAnnounced);
  const alerts =
    announced && channel.causes.includes('recovered') ? [recoveryAlert(announced.last, note)] : [];
  return [
    ...ended.map(({ last }): AlertEvent => ({
      type: 'FaultEnded',
      ...envelope,
      topic: topicOf(last),
    })),
    ...raised(alerts, envelope),
  ];
}

/** When a fault is next to be reviewed, if any is. */
export function nextReviewAt(outbox: Outbox, timings: AlertTimings): number | undefined {
  const soonest = Math.min(...Object.values(outbox.topics).map((each) => reviewAt(each, timings)));
  return Number.isFinite(soonest) ? soonest : undefined;
}

function reviewAt({ last, began, waitingSince, told }: Topic, timings: AlertTimings): number {
  if (waitingSince === null) return Infinity;
  const gathered = Date.parse(waitingSince) + timings.alertGatherMs;
  if (told) return Math.max(gathered, Date.parse(told.at) + timings.alertReminderMs);
  return last.cause === 'destination_down'
    ? Math.max(gathered, Date.parse(began) + timings.alertDownMs)
    : gathered;
}

/** Makes a message of each fault that is due. `unsentAt` counts what a server's fault keeps from it. */
export function review(
  outbox: Outbox,
  channel: Told,
  {
    timings,
    unsentAt,
    at,
  }: { timings: AlertTimings; unsentAt: (fault: FaultNote) => number; at: string },
): AlertEvent[] {
  const envelope = { at, channelId: channel.id };
  const due = Object.values(outbox.topics).filter(
    (each) => reviewAt(each, timings) <= Date.parse(at),
  );
  return due.flatMap((each): AlertEvent[] => {
    const { last, told } = each;
    const topic = topicOf(last);
    const count = isOfServer(last.cause) ? unsentAt(last) : each.untold;
    // A server that refuses the login is not down: that is the more exact cause.
    const refusal = outbox.topics[topicOf({ ...last, cause: 'login_refused' })];
    const isOvertaken = last.cause === 'destination_down' && (refusal?.last.at ?? '') > last.at;
    if (count === 0 || isOvertaken)
      return [{ type: each.isAnnounced ? 'FaultReviewed' : 'FaultEnded', ...envelope, topic }];
    if (isOfServer(last.cause) && count === told?.count)
      return [{ type: 'FaultReviewed', ...envelope, topic }];
    const alerts = channel.causes.includes(last.cause)
      ? [faultAlert(last, { count, isFirst: !told, at })]
      : [];
    return [{ type: 'FaultReviewed', ...envelope, topic, count }, ...raised(alerts, envelope)];
  });
}

/** Trouble goes before the news of deliveries. */
export function nextAlert({ alerts }: Outbox): Alert | undefined {
  return alerts.find(({ cause }) => cause !== 'picture_delivered') ?? alerts[0];
}

/** One that the receiver refuses is given up soon, as it would hold up those behind it. */
export function afterFailure(
  outbox: Outbox,
  { id: channelId }: Told,
  {
    alert,
    error,
    isRefused,
    isOver,
  }: { alert: Alert; error: string; isRefused: boolean; isOver?: boolean },
  at: string,
): AlertEvent[] {
  const ageOf = (each: Alert) => Date.parse(at) - Date.parse(each.at);
  const alertIds = outbox.alerts
    .filter(
      (each) =>
        (isOver === true && each.id === alert.id) ||
        ageOf(each) > (isRefused && each.id === alert.id ? KEPT_IF_REFUSED_MS : KEPT_MS),
    )
    .map(({ id }) => id);
  return [
    ...(error === outbox.lastError
      ? []
      : [{ type: 'AlertAttemptFailed', at, channelId, error } as const]),
    ...(alertIds.length > 0 ? [{ type: 'AlertsDropped', at, channelId, alertIds } as const] : []),
  ];
}

function raised(alerts: Alert[], envelope: { at: string; channelId: number }): AlertEvent[] {
  return alerts.length > 0 ? [{ type: 'AlertsRaised', ...envelope, alerts }] : [];
}
