import { causeOfFailure, type Cause } from '../../src/domain/deliveries/causes';
import type { JobEvent } from '../../src/domain/jobs/events';
import { orderOfId, type Projection } from '../projection';

export const MINUTES_KEPT = 60;

/** How a destination has fared lately. */
export interface Traffic {
  destinationId: number;
  lastError: { message: string; cause: Cause; at: string } | null;
  /** Set while the last attempt found the server or the account out of use. */
  downSince: string | null;
  lastDeliveredAt: string | null;
  /** Only those with a delivery. `minute` counts from 1970. */
  minutes: { minute: number; delivered: number; totalDelayMs: number }[];
}

type Attempt = Extract<
  JobEvent,
  { type: 'PictureDelivered' | 'DeliveryAttemptFailed' | 'DeliveryFailed' }
>;

export function minuteOf(time: string): number {
  return Math.floor(Date.parse(time) / 60_000);
}

export const trafficModel: Projection<Traffic, Attempt> = {
  collection: 'traffic',
  version: 2,
  events: { PictureDelivered: true, DeliveryAttemptFailed: true, DeliveryFailed: true },
  idOf: (event) => event.destinationId,
  fold(before, event) {
    const traffic = before ?? {
      destinationId: event.destinationId,
      lastError: null,
      downSince: null,
      lastDeliveredAt: null,
      minutes: [],
    };
    if (event.type !== 'PictureDelivered') {
      const { error: message, cause = causeOfFailure(message), at } = event;
      // A rewrite that failed says nothing about the server.
      const wasTried = event.type === 'DeliveryAttemptFailed' || event.attempted;
      if (!wasTried && traffic.downSince !== null) return traffic;
      const isOut =
        event.type === 'DeliveryAttemptFailed' && (event.fault ?? 'server') === 'server';
      return {
        ...traffic,
        lastError: { message, cause, at },
        downSince: isOut ? (traffic.downSince ?? at) : null,
      };
    }
    const minute = minuteOf(event.at);
    const { delivered = 0, totalDelayMs = 0 } =
      traffic.minutes.find((each) => each.minute === minute) ?? {};
    const others = traffic.minutes.filter(
      (each) => each.minute !== minute && each.minute > minute - MINUTES_KEPT,
    );
    const minutes = [
      ...others,
      { minute, delivered: delivered + 1, totalDelayMs: totalDelayMs + event.delayMs },
    ];
    return { ...traffic, downSince: null, lastDeliveredAt: event.at, minutes };
  },
  index: ({ destinationId }) => ({ order: orderOfId(destinationId), tags: [] }),
};

/** A server that is down is tried every minute, or after a refused login every five, while anything waits. */
const LONGEST_SILENCE_MS = 6 * 60_000;

export type ServerNews = Pick<Traffic, 'lastError' | 'downSince' | 'lastDeliveredAt'>;

/** For destinations that share a server: the latest word counts. */
export function together(all: Traffic[]): ServerNews {
  const errorAt = ({ lastError }: Traffic) => lastError?.at ?? '';
  const latest = all.toSorted((a, b) => errorAt(a).localeCompare(errorAt(b))).at(-1);
  const lastDeliveredAt =
    all
      .flatMap((each) => each.lastDeliveredAt ?? [])
      .sort()
      .at(-1) ?? null;
  const since = all
    .filter((each) => errorAt(each) >= (lastDeliveredAt ?? ''))
    .flatMap((each) => each.downSince ?? []);
  const downSince = latest?.downSince ? (since.sort()[0] ?? null) : null;
  return { lastError: latest?.lastError ?? null, downSince, lastDeliveredAt };
}

export function isDown(traffic: ServerNews, at: string): boolean {
  const lastTry = traffic.downSince ? traffic.lastError?.at : undefined;
  return lastTry !== undefined && Date.parse(at) - Date.parse(lastTry) < LONGEST_SILENCE_MS;
}
