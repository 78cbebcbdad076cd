import type { JobEvent } from '../../src/domain/jobs/events';
import { orderOfId, type Projection } from '../projection';

export const MINUTES_KEPT = 60;

/** How a destination has fared lately. */
export interface Traffic {
  destinationId: number;
  lastError: { message: string; at: string } | null;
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
  version: 1,
  events: { PictureDelivered: true, DeliveryAttemptFailed: true, DeliveryFailed: true },
  idOf: (event) => event.destinationId,
  fold(before, event) {
    const traffic = before ?? {
      destinationId: event.destinationId,
      lastError: null,
      lastDeliveredAt: null,
      minutes: [],
    };
    if (event.type !== 'PictureDelivered')
      return { ...traffic, lastError: { message: event.error, at: event.at } };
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
    return { ...traffic, lastDeliveredAt: event.at, minutes };
  },
  index: ({ destinationId }) => ({ order: orderOfId(destinationId), tags: [] }),
};
