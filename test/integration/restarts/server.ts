import { sharedServer, TIMINGS } from '../../support/imagebundle';

export const server = sharedServer({
  TEST_TIMINGS: JSON.stringify({ ...TIMINGS, readModelWaitMs: 500 }),
});
