import { KeyedMutex } from '../common/keyed-mutex';
import { Crowded, LoginRefused, type Connection } from './connection';
import type { Timing } from './timing';

/** Spans the gaps between a photographer's pictures. */
const JUST_WORKED_MS = 15 * 60_000;
/** For this long after a login, others need not wait to see how it goes. */
const PROVEN_MS = 10_000;

export interface LoginRequest {
  /** A test always logs in. A connection opened ahead of its picture never does after a refusal. */
  purpose: 'picture' | 'test' | 'ahead';
  askedAt: number;
  /** Whether a connection with this login is open now. */
  hasOpenConnection(): boolean;
}

interface Refusal {
  error: LoginRefused;
  at: number;
  count: number;
  /** Until the next try, if there is one. */
  pauseMs: number | undefined;
  /** It may then mean only that the server allows no further connection. */
  wasBesideAnother: boolean;
}

/** How one password or key has fared on one account, so that a queue cannot get the account locked. */
export class LoginRecord {
  #loggedInAt = -Infinity;
  #workedAt = -Infinity;
  #refusal: Refusal | undefined;
  readonly #mutex = new KeyedMutex();

  constructor(private readonly timing: Pick<Timing, 'refusedLoginMs' | 'loginPausesMs'>) {}

  get isRefused(): boolean {
    return this.#refusal !== undefined;
  }

  /** A connection that was made with it is still good. */
  worked(): void {
    this.#workedAt = Date.now();
  }

  /** Dials if that is allowed, and otherwise rejects with the words of the last refusal. */
  async logIn(
    request: LoginRequest,
    signal: AbortSignal,
    dial: () => Promise<Connection>,
  ): Promise<Connection> {
    const release = await this.#mutex.acquire('login', signal);
    try {
      if (!this.#refusal && Date.now() - this.#loggedInAt < PROVEN_MS) release();
      if (this.#refusal?.wasBesideAnother && !request.hasOpenConnection())
        this.#refusal = undefined;
      this.#requireLeave(request);
      const before = this.#refusal;
      const connection = await dial().catch((error: unknown) => {
        throw error instanceof LoginRefused ? this.#refused(error, request, before) : error;
      });
      this.#refusal = undefined;
      this.#loggedInAt = this.#workedAt = Date.now();
      return connection;
    } finally {
      release();
    }
  }

  #requireLeave({ purpose, askedAt }: LoginRequest): void {
    const refusal = this.#refusal;
    if (!refusal || purpose === 'test') return;
    const { at, pauseMs = this.timing.refusedLoginMs } = refusal;
    const isDue = askedAt > at || Date.now() >= at + pauseMs;
    if (purpose === 'ahead' || !isDue) throw failureFrom(refusal);
  }

  /** A login that has just worked is more likely to have met a busy server than a new password. */
  #refused(error: LoginRefused, request: LoginRequest, before: Refusal | undefined): Error {
    const { purpose, askedAt } = request;
    // Logins that were under way together count as one.
    const count = (before?.count ?? 0) + 1;
    const hasJustWorked = Date.now() - this.#workedAt < JUST_WORKED_MS;
    const pauseMs = hasJustWorked ? this.timing.loginPausesMs[count - 1] : undefined;
    // The other machine's clock may be ahead, and its request must count only once.
    this.#refusal = {
      error,
      at: Math.max(Date.now(), askedAt),
      count,
      pauseMs,
      wasBesideAnother: request.hasOpenConnection(),
    };
    return purpose === 'test' ? error : failureFrom(this.#refusal);
  }
}

/** While there are tries left, the pictures wait as in an outage, which new settings end at once. */
function failureFrom({ error, at, pauseMs }: Refusal): Error {
  if (pauseMs === undefined) return error;
  return Object.assign(new Crowded('login', error.message), { retryAt: at + pauseMs });
}
