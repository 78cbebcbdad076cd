import { destinationOf, type Bundle } from '../bundles/decider';
import type { CommonSettings } from '../destinations/events';
import { isWaiting } from '../jobs/distribution';
import type { JobEvent } from '../jobs/events';
import type { Job } from '../jobs/job';

type Embargo = Pick<CommonSettings, 'notBefore' | 'delayMinutes'>;

/** When a picture that was first uploaded at `uploadedAt` may go, if that is after `at`. */
export function embargoEnd(
  { notBefore, delayMinutes }: Embargo,
  uploadedAt: string,
  at: string,
): string | null {
  const delayed = delayMinutes
    ? new Date(Date.parse(uploadedAt) + delayMinutes * 60_000).toISOString()
    : '';
  const end = notBefore && notBefore > delayed ? notBefore : delayed;
  return end > at ? end : null;
}

/** Brings a job's waiting deliveries in line with their embargoes. */
export function schedule(
  job: Job,
  bundle: Bundle | undefined,
  { uploadedAt, isMoved }: { uploadedAt: string; isMoved?: true },
  at: string,
): JobEvent[] {
  return job.distributions
    .filter(isWaiting)
    .flatMap(({ destinationId, status, nextAttemptAt }): JobEvent[] => {
      const destination = destinationOf(bundle, destinationId);
      const until = destination ? embargoEnd(destination, uploadedAt, at) : null;
      return until === (status === 'scheduled' ? nextAttemptAt : null)
        ? []
        : [{ type: 'DeliveryScheduled', at, jobId: job.id, destinationId, until, isMoved }];
    });
}
