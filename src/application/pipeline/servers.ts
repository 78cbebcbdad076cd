import type { ServerFacts } from '../../domain/deliveries/next-step';
import { Outage } from '../../domain/deliveries/outage';
import { serverKeyOf, type Destination } from '../../domain/destinations/decider';
import type { DistributionStatus } from '../../domain/jobs/distribution';
import type { StreamWatch } from '../log/stream-watch';

/** Leave for one attempt, to be handed back. */
export interface Attempt {
  isProbe: boolean;
  /** Of a picture that was slow to fail. */
  isSlowRetry: boolean;
}

/** Who is where in one destination's queue. */
export class Slots {
  /** Jobs that are not waiting for a slot, whatever the log says: they have one, or wait for a version. */
  readonly #attended = new Set<{ jobId: string }>();

  hasUntried(waiting: ReadonlyMap<string, DistributionStatus>): boolean {
    const attended = new Set([...this.#attended].map(({ jobId }) => jobId));
    for (const [jobId, status] of waiting)
      if (status === 'pending' && !attended.has(jobId)) return true;
    return false;
  }

  async attending<Result>(jobId: string, work: () => Promise<Result>): Promise<Result> {
    const entry = { jobId };
    this.#attended.add(entry);
    return work().finally(() => this.#attended.delete(entry));
  }
}

/** What this process knows of one server, and the deliveries that wait to hear more. */
export class Server {
  readonly outage = new Outage();
  readonly #watches = new Set<StreamWatch>();
  #slowRetries = 0;

  get facts(): Omit<ServerFacts, 'hasUntried'> {
    const { closedUntil, lastError } = this.outage;
    return { closedUntil, lastError, slowRetries: this.#slowRetries };
  }

  /** New settings or a retry at one destination end the wait at all. */
  notice(destination: Destination): void {
    const isOut = () => this.outage.isOn;
    const wasOut = isOut();
    this.outage.notice(destination);
    if (wasOut && !isOut()) this.#wakeAll();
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
    this.#wakeAll();
  }

  #wakeAll(): void {
    for (const watch of this.#watches) watch.wake();
  }
}

export class Servers {
  readonly #servers = new Map<string, Server>();
  readonly #slots = new Map<number, Slots>();

  /** The destinations of one recipient share one. */
  of(destination: Pick<Destination, 'id' | 'recipientId'>): Server {
    const key = serverKeyOf(destination);
    const server = this.#servers.get(key) ?? new Server();
    this.#servers.set(key, server);
    return server;
  }

  slotsOf(destinationId: number): Slots {
    const slots = this.#slots.get(destinationId) ?? new Slots();
    this.#slots.set(destinationId, slots);
    return slots;
  }
}
