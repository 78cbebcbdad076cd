import type { ServerFacts } from '../../domain/deliveries/next-step';
import { Outage } from '../../domain/deliveries/outage';
import type { DistributionStatus } from '../../domain/jobs/distribution';
import type { StreamWatch } from '../log/stream-watch';

/** Leave for one attempt, to be handed back. */
export interface Attempt {
  isProbe: boolean;
  /** Of a picture that was slow to fail. */
  isSlowRetry: boolean;
}

/** What this process knows of one destination's server, and the deliveries that wait to hear more. */
export class Server {
  readonly outage = new Outage();
  readonly #watches = new Set<StreamWatch>();
  #slowRetries = 0;
  /** Jobs that are not waiting for a slot, whatever the log says: they have one, or wait for a version. */
  readonly #attended = new Set<{ jobId: string }>();

  factsGiven(waiting: ReadonlyMap<string, DistributionStatus>): ServerFacts {
    const { closedUntil, lastError } = this.outage;
    const attended = new Set([...this.#attended].map(({ jobId }) => jobId));
    let hasUntried = false;
    for (const [jobId, status] of waiting) {
      hasUntried = status === 'pending' && !attended.has(jobId);
      if (hasUntried) break;
    }
    return { closedUntil, lastError, hasUntried, slowRetries: this.#slowRetries };
  }

  async attending<Result>(jobId: string, work: () => Promise<Result>): Promise<Result> {
    const entry = { jobId };
    this.#attended.add(entry);
    return work().finally(() => this.#attended.delete(entry));
  }

  /** While `work` runs, `watch` also wakes at the end of any attempt on this server. */
  async waking<Result>(watch: StreamWatch, work: () => Promise<Result>): Promise<Result> {
    this.#watches.add(watch);
    return work().finally(() => this.#watches.delete(watch));
  }

  /** None while the server is down, and it is not yet time to probe it. */
  beginAttempt(isSlowRetry: boolean, now: number): Attempt | undefined {
    const pass = this.outage.admit(now);
    if (pass && isSlowRetry) this.#slowRetries += 1;
    return pass && { ...pass, isSlowRetry };
  }

  endAttempt(attempt: Attempt): void {
    if (attempt.isSlowRetry) this.#slowRetries -= 1;
    this.outage.handBack(attempt);
    for (const watch of this.#watches) watch.wake();
  }
}

export class Servers {
  readonly #servers = new Map<number, Server>();

  of(destinationId: number): Server {
    const server = this.#servers.get(destinationId) ?? new Server();
    this.#servers.set(destinationId, server);
    return server;
  }
}
