import { sharedServer, TIMINGS } from '../../support/imagebundle';

export const server = sharedServer({
  MAX_ACTIVE_DESTINATIONS: 2,
  LOG_LEVEL: 'debug',
  TEST_TIMINGS: JSON.stringify({ ...TIMINGS, idleWorkerMs: 300, workerReviewMs: 100 }),
});
