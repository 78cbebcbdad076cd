import type { JobEvent } from '../../src/domain/jobs/events';
import { orderOfTime, type Projection } from '../projection';

/** When a job first reached a destination. */
export interface FirstArrival {
  jobId: string;
  destinationId: number;
  at: string;
}

export function arrivalIdOf({ jobId, destinationId }: Omit<FirstArrival, 'at'>): string {
  return `${jobId}-${destinationId}`;
}

export function orderOfArrival(arrival: FirstArrival): string {
  return orderOfTime(arrival.at, arrivalIdOf(arrival));
}

export const arrivalsModel: Projection<
  FirstArrival,
  Extract<JobEvent, { type: 'PictureDelivered' }>
> = {
  collection: 'arrivals',
  version: 1,
  events: { PictureDelivered: true },
  idOf: arrivalIdOf,
  fold: (before, { jobId, destinationId, at }) => before ?? { jobId, destinationId, at },
  index: (arrival) => ({
    order: orderOfArrival(arrival),
    tags: [`destination:${arrival.destinationId}`],
  }),
};
