import type { Logger } from 'pino';
import { onAbort } from '../common/abort';
import { Crowded, LoginRefused, type Connection, type Dial } from './connection';
import { LoginRecord, type LoginRequest } from './login-record';
import type { Timing } from './timing';
import { DeliveryError, type Endpoint } from './types';

export interface AccountOptions {
  dial: Dial;
  log: Logger;
  timing: Timing;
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

export interface Request {
  endpoint: Endpoint;
  purpose: LoginRequest['purpose'];
  /** Log in anew, even if a connection lies idle. */
  fresh: boolean;
}

interface Open {
  connection: Connection;
  settings: string;
}

/** Leave to use an idle connection, or else to dial once `evicted` have made room. */
interface Slot {
  reusable?: Open;
  evicted: Open[];
}

type Idle = Open & { timer: NodeJS.Timeout };

/** The connections to one account on one server. */
export class Account {
  /** Connections that are leased, opening or closing. */
  private busy = 0;
  /** Those of them that are being got ready for a picture. */
  private preparing = 0;
  private preparesFrom = 0;
  private idle: Idle[] = [];
  private readonly leased = new Set<Open>();
  private waiting: { request: Request; grant: (slot: Slot) => void }[] = [];
  private lowered?: { cap: number; until: number };
  private readonly logins = new Map<string, LoginRecord>();

  constructor(private readonly options: AccountOptions) {}

  async lease(request: Request, signal: AbortSignal): Promise<Lease> {
    const { endpoint, purpose } = request;
    for (let turnedAway = false; ; turnedAway = true) {
      const { reusable, evicted } = await this.slot(request, turnedAway, signal);
      if (reusable) return this.leaseOf(reusable, endpoint, true);
      try {
        await Promise.all(evicted.map(({ connection }) => connection.quit()));
        return this.leaseOf(await this.dial(request, signal), endpoint, false);
      } catch (error) {
        const canWait = !signal.aborted && this.adaptCap(error, request, turnedAway);
        this.freeSlot();
        if (!canWait || purpose === 'ahead') throw error;
      }
    }
  }

  /** Does `work` on an idle connection, or a new one if there is room, unless pictures are waiting. */
  async prepare(
    endpoint: Endpoint,
    signal: AbortSignal,
    work: (connection: Connection) => Promise<void>,
  ): Promise<void> {
    this.grantSlots();
    const cap = this.capFor(endpoint);
    const mayDial = this.busy + this.idle.length < cap && !this.loginOf(endpoint).isRefused;
    const isPossible = this.busy < cap && (mayDial || this.idleFor(endpoint).length > 0);
    if (!isPossible || this.waiting.length > 0 || Date.now() < this.preparesFrom) return;
    this.preparing += 1;
    let lease: Lease | undefined;
    try {
      lease = await this.lease({ endpoint, purpose: 'ahead', fresh: false }, signal);
      await work(lease.connection);
    } catch (error) {
      if (!lease?.reused) this.preparesFrom = Date.now() + this.options.timing.loweredCapMs;
      throw error;
    } finally {
      this.preparing -= 1;
      lease?.release();
      this.grantSlots();
    }
  }

  async closeIdle(): Promise<void> {
    await Promise.all(this.takeIdle(this.idle).map(({ connection }) => connection.quit()));
  }

  private async dial({ endpoint, purpose }: Request, signal: AbortSignal): Promise<Open> {
    let { fingerprint } = endpoint;
    // The destination will have this pin when it next asks for a connection.
    const pinHostKey = async (seen: string): Promise<string> =>
      (fingerprint = (await endpoint.pinHostKey?.(seen)) ?? seen);
    const connection = await this.loginOf(endpoint).logIn(
      { purpose, askedAt: endpoint.askedAt, hasOpenConnection: () => this.openFor(endpoint) > 0 },
      signal,
      () => this.options.dial({ ...endpoint, pinHostKey }, signal),
    );
    this.preparesFrom = 0;
    return { connection, settings: settingsOf({ ...endpoint, fingerprint }) };
  }

  private loginOf({ type, password, privateKey }: Endpoint): LoginRecord {
    const key = JSON.stringify([type, password, privateKey]);
    const login = this.logins.get(key) ?? new LoginRecord(this.options.timing);
    this.logins.set(key, login);
    return login;
  }

  /** After a failed dial: whether to make do with the connections that the server did accept. */
  private adaptCap(error: unknown, { endpoint, purpose }: Request, turnedAway: boolean): boolean {
    if (!(error instanceof DeliveryError)) return false;
    let others = this.busy - 1 + this.idle.filter(isOpen).length;
    if (error instanceof LoginRefused && purpose !== 'test') {
      // Some servers refuse a further connection in the words for a wrong password.
      others = this.openFor(endpoint);
    } else if (!(error instanceof Crowded)) {
      if (!error.retryable) return false;
      // A full server may just hang up. If it does so on our only connection, it is down instead.
      if (others === 0) this.lowered = undefined;
      if (turnedAway) return false;
    }
    if (others === 0) return false;
    const cap = Math.min(others, this.loweredCap());
    this.lowered = { cap, until: Date.now() + this.options.timing.loweredCapMs };
    const { host, port } = endpoint;
    this.options.log.info({ host, port, cap, cause: error.message }, 'Using fewer connections');
    return true;
  }

  private openFor(endpoint: Endpoint): number {
    const open = [...this.leased, ...this.idle].filter(isOpen);
    return open.filter(({ settings }) => settings === settingsOf(endpoint)).length;
  }

  private loweredCap(): number {
    return this.lowered && Date.now() < this.lowered.until ? this.lowered.cap : Infinity;
  }

  private capFor({ maxConnections }: Endpoint): number {
    return Math.max(1, Math.min(maxConnections, this.loweredCap()));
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
    this.takeIdle(this.idle.filter((each) => !isOpen(each)));
    for (let next = this.waiting[0]; next; next = this.waiting[0]) {
      const { endpoint, fresh, purpose } = next.request;
      const cap = this.capFor(endpoint);
      const matching = fresh ? [] : this.idleFor(endpoint);
      // One that is being got ready is further along than a new one would be.
      const isProvidedFor =
        purpose === 'picture' && !fresh && this.waiting.length <= this.preparing;
      if (this.busy >= cap || (matching.length === 0 && isProvidedFor)) return;
      this.waiting.shift();
      this.busy += 1;
      // The one used last is the least likely to be stale, and lets a surplus time out.
      const [reusable] = this.takeIdle(matching.slice(-1));
      const surplus = reusable ? 0 : Math.max(0, this.busy + this.idle.length - cap);
      next.grant({ reusable, evicted: this.takeIdle(this.idle.slice(0, surplus)) });
    }
  }

  /** None for a destination that has yet to pin its host key, which happens while dialling. */
  private idleFor(endpoint: Endpoint): Idle[] {
    return this.idle.filter(({ settings }) => settings === settingsOf(endpoint));
  }

  private takeIdle(chosen: Idle[]): Open[] {
    this.idle = this.idle.filter((entry) => !chosen.includes(entry));
    for (const { timer } of chosen) clearTimeout(timer);
    return chosen;
  }

  private leaseOf(open: Open, endpoint: Endpoint, reused: boolean): Lease {
    const { connection } = open;
    this.leased.add(open);
    const release = (): void => {
      const expire = (): void => {
        this.takeIdle([entry]);
        this.busy += 1;
        void discard();
      };
      const entry = { ...open, timer: setTimeout(expire, this.options.timing.idleMs).unref() };
      if (!connection.closed) this.loginOf(endpoint).worked();
      this.leased.delete(open);
      this.idle.push(entry);
      this.freeSlot();
    };
    // The server counts a connection until it has hung up, so we do too.
    const discard = async (): Promise<void> => {
      this.leased.delete(open);
      await connection.quit();
      this.freeSlot();
    };
    return { connection, reused, release, discard };
  }

  private freeSlot(): void {
    this.busy -= 1;
    this.grantSlots();
  }
}

function isOpen({ connection }: Open): boolean {
  return !connection.closed;
}

/** A connection serves only the settings that it logged in with. */
function settingsOf(endpoint: Endpoint): string {
  const { type, password, privateKey, fingerprint, mayBePrivate, charset, oldAlgorithms } =
    endpoint;
  return JSON.stringify([
    type,
    password,
    privateKey,
    fingerprint,
    mayBePrivate,
    charset,
    oldAlgorithms,
  ]);
}
