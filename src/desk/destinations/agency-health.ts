import type { Destination, Health } from '../api/types';
import { liesInSettings } from '../words/reasons';
import type { Wording } from '../words/statuses';

/** One bundle's destination for an agency. */
export interface Part {
  destination: Destination;
  health: Health;
}

/** The most urgent first. */
const STATES = {
  down: { tone: 'bad', words: 'Down' },
  settings: { tone: 'bad', words: 'Refusing pictures' },
  failed: { tone: 'bad', words: 'Some failed' },
  held: { tone: 'held', words: 'Some held back' },
  paused: { tone: 'held', words: 'Paused' },
  retrying: { tone: 'late', words: 'Trying again' },
  sending: { tone: 'busy', words: 'Sending' },
  scheduled: { tone: 'busy', words: 'Under embargo' },
  fine: { tone: 'good', words: 'Up to date' },
  unused: { tone: 'off', words: 'Nothing sent yet' },
} satisfies Record<string, Wording>;

/** A destination, or all of a recipient's together. */
export type Measured = Pick<Part, 'health'> & { destination: Pick<Destination, 'enabled'> };

export function stateOf({ destination, health }: Measured): Wording {
  const { down, waiting, failed, held, last_cause, last_error_at, last_delivered_at } = health;
  const isFailing = (last_error_at ?? '') > (last_delivered_at ?? '');
  if (!destination.enabled && failed === 0) return STATES.paused;
  if (down && destination.enabled) return STATES.down;
  if (failed > 0) return isFailing && liesInSettings(last_cause) ? STATES.settings : STATES.failed;
  if (held > 0) return STATES.held;
  if (waiting > 0) return isFailing ? STATES.retrying : STATES.sending;
  if (health.scheduled > 0) return STATES.scheduled;
  return last_delivered_at ? STATES.fine : STATES.unused;
}

export const needsSettings = (part: Measured): boolean => stateOf(part) === STATES.settings;

/** Lower is more urgent. */
export const rankOf = (part: Measured): number =>
  Object.values<Wording>(STATES).indexOf(stateOf(part));

/** `whole` is a recipient's own health, which also covers its archived bundles. */
export function worstOf(parts: Part[], whole: Health | undefined): Measured | undefined {
  // What waits is left to the parts, as only they know whether it is paused.
  const rest = whole
    ? [
        {
          destination: { enabled: true },
          health: { ...whole, waiting: 0, scheduled: 0, down: false },
        },
      ]
    : [];
  return [...parts, ...rest].sort((a, b) => rankOf(a) - rankOf(b))[0];
}

export type Total = Pick<
  Health,
  'waiting' | 'failed' | 'held' | 'scheduled' | 'last_delivered_at' | 'minutes'
> & {
  /** The health of the part that failed last. */
  lastFault: Health | undefined;
};

export function totalOf(healths: Health[]): Total {
  const sum = (key: 'waiting' | 'failed' | 'held' | 'scheduled'): number =>
    healths.reduce((total, health) => total + health[key], 0);
  const latest = (key: 'last_error_at' | 'last_delivered_at'): Health | undefined =>
    healths.toSorted((a, b) => (b[key] ?? '').localeCompare(a[key] ?? ''))[0];
  const all = healths.flatMap(({ minutes }) => minutes);
  const minutes = (healths[0]?.minutes ?? []).map(({ at }) => {
    const same = all.filter((minute) => minute.at === at);
    const delivered = same.reduce((total, each) => total + each.delivered, 0);
    const delay = same.reduce(
      (total, each) => total + each.delivered * (each.mean_delay_ms ?? 0),
      0,
    );
    return { at, delivered, mean_delay_ms: delivered > 0 ? delay / delivered : null };
  });
  return {
    waiting: sum('waiting'),
    failed: sum('failed'),
    held: sum('held'),
    scheduled: sum('scheduled'),
    last_delivered_at: latest('last_delivered_at')?.last_delivered_at ?? null,
    lastFault: latest('last_error_at'),
    minutes,
  };
}
