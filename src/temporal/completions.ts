/** Longer than most of a picture's deliveries are apart, and well inside the heartbeat timeout. */
const LONGEST_HOLD_MS = 1000;

type Report = () => Promise<void>;

/**
 * Tells Temporal of a picture's finished deliveries together. Each report that comes by itself
 * costs a workflow task, and the log has the outcome already. Only a resend waits for it.
 */
export class Completions {
  readonly #held = new Map<string, { reports: Report[]; timer: NodeJS.Timeout }>();
  readonly #sending = new Set<Promise<unknown>>();

  constructor(private readonly onError: (error: unknown, jobId: string) => void) {}

  /** Keeps `report` until `release`, or for a second. */
  hold(jobId: string, report: Report): void {
    const held = this.#held.get(jobId) ?? {
      reports: [],
      timer: setTimeout(() => this.release(jobId), LONGEST_HOLD_MS),
    };
    held.reports.push(report);
    this.#held.set(jobId, held);
  }

  release(jobId: string): void {
    const { reports = [], timer } = this.#held.get(jobId) ?? {};
    this.#held.delete(jobId);
    clearTimeout(timer);
    for (const report of reports) {
      const sending = report()
        .catch((error: unknown) => this.onError(error, jobId))
        .finally(() => this.#sending.delete(sending));
      this.#sending.add(sending);
    }
  }

  /** Resolves when Temporal has answered every report. */
  async releaseAll(): Promise<void> {
    for (const jobId of [...this.#held.keys()]) this.release(jobId);
    await Promise.all(this.#sending);
  }
}
