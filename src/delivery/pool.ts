import type { Logger } from 'pino';
import { onAbort } from '../common/abort';
import { accountOf, Crowded, type Connection, type Dial } from './connection';
import { DeliveryError, type Endpoint } from './types';

export interface PoolOptions {
  dial: Dial;
  log: Logger;
  idleMs: number;
  loweredCapMs: number;
}

export interface Lease {
  connection: Connection;
  /** Whether it has lain in the pool, where it may have gone stale. */
  reused: boolean;
  /** Gives the connection back for the next picture. */
  release(): void;
  /** Closes it instead. */
  discard(): Promise<void>;
}

interface Request {
  endpoint: Endpoint;
  /** Log in anew, even if a connection lies idle. */
  fresh: boolean;
}

/** Leave to use an idle connection, or else to dial once `evicted` have made room. */
interface Slot {
  reusable?: Connection;
  evicted: Connection[];
}

interface Idle {
  connection: Connection;
  login: string;
  timer: NodeJS.Timeout;
}

/** Reuses connections, and caps them per host, port and account. */
export class Pool {
  private readonly accounts = new Map<string, Account>();

  constructor(private readonly options: PoolOptions) {}

  lease(request: Request, signal: AbortSignal): Promise<Lease> {
    const key = accountOf(request.endpoint);
    const account = this.accounts.get(key) ?? new Account(this.options);
    this.accounts.set(key, account);
    return account.lease(request, signal);
  }

  /** Call once every lease has ended. */
  async close(): Promise<void> {
    await Promise.all([...this.accounts.values()].map((account) => account.closeIdle()));
  }
}

class Account {
  /** Connections that are leased, opening or closing. */
  private busy = 0;
  private idle: Idle[] = [];
  private waiting: { request: Request; grant: (slot: Slot) => void }[] = [];
  private lowered?: { cap: number; until: number };

  constructor(private readonly options: PoolOptions) {}

  async lease(request: Request, signal: AbortSignal): Promise<Lease> {
    const { endpoint } = request;
    for (let turnedAway = false; ; turnedAway = true) {
      const { reusable, evicted } = await this.slot(request, turnedAway, signal);
      if (reusable) return this.leaseOf(reusable, endpoint, true);
      try {
        await Promise.all(evicted.map((connection) => connection.quit()));
        return this.leaseOf(await this.options.dial(endpoint, signal), endpoint, false);
      } catch (error) {
        const canWait = !signal.aborted && this.adaptCap(error, endpoint, turnedAway);
        this.freeSlot();
        if (!canWait) throw error;
      }
    }
  }

  async closeIdle(): Promise<void> {
    await Promise.all(this.takeIdle(this.idle).map((connection) => connection.quit()));
  }

  /** After a failed dial: whether to make do with the connections that the server did accept. */
  private adaptCap(error: unknown, { host, port }: Endpoint, turnedAway: boolean): boolean {
    if (!(error instanceof DeliveryError) || !error.retryable) return false;
    const others = this.busy - 1 + this.idle.filter(({ connection }) => !connection.closed).length;
    if (!(error instanceof Crowded)) {
      // A full server may just hang up. If it does so on our only connection, it is down instead.
      if (others === 0) this.lowered = undefined;
      if (turnedAway) return false;
    }
    if (others === 0) return false;
    const cap = Math.min(others, this.loweredCap());
    this.lowered = { cap, until: Date.now() + this.options.loweredCapMs };
    this.options.log.info({ host, port, cap, cause: error.message }, 'Using fewer connections');
    return true;
  }

  private loweredCap(): number {
    return this.lowered && Date.now() < this.lowered.until ? this.lowered.cap : Infinity;
  }

  private async slot(request: Request, first: boolean, signal: AbortSignal): Promise<Slot> {
    signal.throwIfAborted();
    let grant: (slot?: Slot) => void = () => undefined;
    const granted = new Promise<Slot | undefined>((resolve) => (grant = resolve));
    const waiter = { request, grant };
    this.waiting.splice(first ? 0 : this.waiting.length, 0, waiter);
    this.grantSlots();
    const giveUp = (): void => {
      this.waiting = this.waiting.filter((other) => other !== waiter);
      grant();
      this.grantSlots();
    };
    const slot = await onAbort(signal, giveUp, () => granted);
    if (!slot) throw signal.reason;
    return slot;
  }

  private grantSlots(): void {
    this.takeIdle(this.idle.filter(({ connection }) => connection.closed));
    for (let next = this.waiting[0]; next; next = this.waiting[0]) {
      const { endpoint, fresh } = next.request;
      const cap = Math.max(1, Math.min(endpoint.maxConnections, this.loweredCap()));
      if (this.busy >= cap) return;
      this.waiting.shift();
      this.busy += 1;
      // The one used last is the least likely to be stale, and lets a surplus time out.
      const matching =
        fresh || awaitsPin(endpoint)
          ? []
          : this.idle.filter(({ login }) => login === loginOf(endpoint));
      const [reusable] = this.takeIdle(matching.slice(-1));
      const surplus = reusable ? 0 : Math.max(0, this.busy + this.idle.length - cap);
      next.grant({ reusable, evicted: this.takeIdle(this.idle.slice(0, surplus)) });
    }
  }

  private takeIdle(chosen: Idle[]): Connection[] {
    this.idle = this.idle.filter((entry) => !chosen.includes(entry));
    for (const { timer } of chosen) clearTimeout(timer);
    return chosen.map(({ connection }) => connection);
  }

  private leaseOf(connection: Connection, endpoint: Endpoint, reused: boolean): Lease {
    const release = (): void => {
      const expire = (): void => {
        this.takeIdle([entry]);
        this.busy += 1;
        void discard();
      };
      const timer = setTimeout(expire, this.options.idleMs).unref();
      const entry = { connection, login: loginOf(endpoint), timer };
      this.idle.push(entry);
      this.freeSlot();
    };
    // The server counts a connection until it has hung up, so we do too.
    const discard = (): Promise<void> => connection.quit().then(() => this.freeSlot());
    return { connection, reused, release, discard };
  }

  private freeSlot(): void {
    this.busy -= 1;
    this.grantSlots();
  }
}

/** A connection serves only the settings that it logged in with. */
function loginOf({ type, password, privateKey, fingerprint, mayBePrivate }: Endpoint): string {
  return JSON.stringify([type, password, privateKey, fingerprint, mayBePrivate]);
}

/** A host key is pinned while dialling, so another destination's connection would skip that. */
function awaitsPin({ type, fingerprint }: Endpoint): boolean {
  return type === 'sftp' && fingerprint === undefined;
}
