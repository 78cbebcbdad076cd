import type { Alert, AlertEvent, FaultCause, FaultNote } from './events';

/** The faults of one cause and subject. */
export interface Topic {
  last: FaultNote;
  began: string;
  /** When the first fault since the last review was noted, if there was one. */
  waitingSince: string | null;
  /** How many were noted since the last message. */
  untold: number;
  told: { at: string; count: number } | null;
  /** It has been told, and so its end is. */
  isAnnounced: boolean;
}

/** What one channel has been told, and is still to be told. */
export interface Outbox {
  topics: Readonly<Record<string, Topic>>;
  alerts: readonly Alert[];
  /** The newest notes and alerts, which a crash may bring again. */
  knownIds: readonly string[];
  lastSentAt: string | null;
  lastError: string | null;
}

export const EMPTY_OUTBOX: Outbox = {
  topics: {},
  alerts: [],
  knownIds: [],
  lastSentAt: null,
  lastError: null,
};

const KNOWN_IDS = 5000;
/** Longer than any pause between two tries of a server: a fault after it is another. */
const LONGEST_SILENCE_MS = 15 * 60_000;

/** These last until something shows that they are over. The others are single mishaps. */
export function isLasting(cause: FaultCause): boolean {
  return isOfServer(cause) || cause === 'disk_low';
}

export function isOfServer(cause: FaultCause): boolean {
  return cause === 'destination_down' || cause === 'login_refused';
}

export function topicOf({ cause, subject }: Pick<FaultNote, 'cause' | 'subject'>): string {
  return `${cause} ${subject}`;
}

export function evolveOutbox(outbox: Outbox, event: AlertEvent): Outbox {
  const knowing = (more: { id: string }[]) =>
    [...outbox.knownIds, ...more.map(({ id }) => id)].slice(-KNOWN_IDS);
  const without = (ids: string[]) => outbox.alerts.filter(({ id }) => !ids.includes(id));
  switch (event.type) {
    case 'FaultsNoted': {
      const topics = { ...outbox.topics };
      for (const note of event.notes)
        topics[topicOf(note)] = withNote(topics[topicOf(note)], note, event.at);
      return { ...outbox, topics, knownIds: knowing(event.notes) };
    }
    case 'FaultReviewed': {
      const { topic: key, count, at } = event;
      const topic = outbox.topics[key];
      if (!topic) return outbox;
      const told = count === undefined ? {} : { told: { at, count }, isAnnounced: true, untold: 0 };
      return {
        ...outbox,
        topics: { ...outbox.topics, [key]: { ...topic, ...told, waitingSince: null } },
      };
    }
    case 'FaultEnded': {
      const { [event.topic]: _ended, ...topics } = outbox.topics;
      return { ...outbox, topics };
    }
    case 'AlertsRaised':
      return {
        ...outbox,
        alerts: [...outbox.alerts, ...event.alerts],
        knownIds: knowing(event.alerts),
      };
    case 'AlertSent':
      return { ...outbox, alerts: without([event.alertId]), lastSentAt: event.at, lastError: null };
    case 'AlertAttemptFailed':
      return { ...outbox, lastError: event.error };
    case 'AlertsDropped':
      return { ...outbox, alerts: without(event.alertIds) };
  }
}

function withNote(topic: Topic | undefined, note: FaultNote, at: string): Topic {
  const isAnother =
    !topic ||
    (topic.waitingSince === null &&
      Date.parse(note.at) - Date.parse(topic.last.at) > LONGEST_SILENCE_MS);
  return isAnother
    ? {
        last: note,
        began: note.began,
        waitingSince: at,
        untold: 1,
        told: null,
        isAnnounced: topic?.isAnnounced ?? false,
      }
    : { ...topic, last: note, waitingSince: topic.waitingSince ?? at, untold: topic.untold + 1 };
}
