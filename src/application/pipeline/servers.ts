import { Outage } from '../../domain/deliveries/outage';
import type { StreamWatch } from '../log/stream-watch';

/** What this process knows of one destination's server, and the deliveries that wait to hear more. */
export class Server {
  readonly outage = new Outage();
  readonly #watches = new Set<StreamWatch>();

  /** While `work` runs, `watch` also wakes at the end of any attempt on this server. */
  async waking<Result>(watch: StreamWatch, work: () => Promise<Result>): Promise<Result> {
    this.#watches.add(watch);
    return work().finally(() => this.#watches.delete(watch));
  }

  attemptEnded(pass: { isProbe: boolean }): void {
    this.outage.handBack(pass);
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
