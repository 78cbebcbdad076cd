import { z } from 'zod';
import { parseInput } from '../common/schema';

const ms = (usual: number): z.ZodDefault<z.ZodNumber> => z.number().positive().default(usual);

const timingsSchema = z.strictObject({
  /** Time for a transfer to end when the process stops, as one that is cut off may be sent twice. */
  shutdownGraceMs: ms(5000),
  /** Between looks for jobs that lack their workflow. */
  recoveryMs: ms(5000),
  /** Until a workflow that was seen running is looked at again. */
  workflowRecheckMs: ms(15_000),
  /** A destination keeps its worker this long. It spans the gap between a photographer's bursts. */
  idleWorkerMs: ms(300_000),
  /** Between looks for workers that are idle, or whose turn is over. */
  workerReviewMs: ms(2000),
  /** How long a query waits for read models that are behind the log. */
  readModelWaitMs: ms(5000),
  /** An alert waits for the rest of a burst. */
  alertGatherMs: ms(3000),
  /** A server must be down this long before anybody is told. */
  alertDownMs: ms(60_000),
  /** Between two messages about one fault. */
  alertReminderMs: ms(600_000),
  /** Between looks at the disk, and for alerts that lack their workflow. */
  alertCheckMs: ms(8000),
});

export type Timings = z.infer<typeof timingsSchema>;

/** These are no settings. Tests shorten them, as JSON in IMAGEBUNDLE_TEST_TIMINGS. */
export function readTimings({ IMAGEBUNDLE_TEST_TIMINGS: given }: NodeJS.ProcessEnv): Timings {
  return parseInput(timingsSchema, given ? JSON.parse(given) : {}, ['IMAGEBUNDLE_TEST_TIMINGS']);
}
