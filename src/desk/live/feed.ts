import type { QueryClient } from '@tanstack/react-query';
import { mayPass } from '../api/problem';
import type { Session } from '../api/session';
import { Store } from '../store';
import { followJobs } from './connection';
import { JOBS, SUMMARY } from './keys';
import type { Sighting } from './merge';

/** A burst of pictures is drawn a few times a second, not once for each change. */
const BATCH_MS = 200;
const RECOUNT_MS = 500;
const RECONNECT_MS = [250, 1000, 2000, 4000];
/** A quick reconnection, as when a token runs out, is no cause for alarm. */
const GRACE_MS = 4000;
const POLL_MS = 15_000;
const RESYNC_MS = 300_000;

export type Liveness = { state: 'connecting' | 'live' } | { state: 'lost'; since: number };

/** Keeps jobs current. It is live only while subscribed, and after reading what it had missed. */
export class Feed {
  readonly liveness = new Store<Liveness>({ state: 'connecting' });
  readonly updates = new Store<ReadonlyMap<string, Sighting>>(new Map());
  #incoming: Sighting[] = [];
  #failures = 0;
  #counting: 'idle' | 'running' | 'behind' = 'idle';
  #attempt = new AbortController();

  constructor(
    private readonly session: Session,
    private readonly queries: QueryClient,
  ) {}

  /** Runs until the function returned is called. */
  start(): () => void {
    const stopping = new AbortController();
    const { signal } = stopping;
    const wake = (): void => {
      if (document.hidden) return;
      if (this.liveness.get().state === 'live') this.#doubt();
      void this.#connect();
    };
    document.addEventListener('visibilitychange', wake, { signal });
    addEventListener('online', wake, { signal });
    addEventListener('offline', () => this.#lose(), { signal });
    const timers = [
      setInterval(() => void this.pollIfDown(), POLL_MS),
      setInterval(() => void this.#catchUp().catch(() => undefined), RESYNC_MS),
    ];
    this.#doubt();
    void this.#connect();
    return () => {
      stopping.abort();
      this.#attempt.abort();
      timers.forEach(clearInterval);
    };
  }

  /** Some networks pass requests but no WebSocket. */
  async pollIfDown(): Promise<void> {
    if (this.liveness.get().state === 'live') return;
    await this.queries.invalidateQueries({ queryKey: [JOBS] }, { cancelRefetch: false });
  }

  async #connect(): Promise<void> {
    const signal = this.#nextAttempt();
    const fail = (): void => {
      if (!signal.aborted) this.#lose();
    };
    const token = await this.session.token().catch(fail);
    if (!token || signal.aborted) return;
    const close = followJobs(token, {
      onJob: (job) => this.#receive({ job, at: performance.now() }),
      onSubscribed: () => {
        void this.#catchUp().then(() => {
          if (signal.aborted) return;
          this.#failures = 0;
          this.liveness.set({ state: 'live' });
        }, fail);
      },
      onLost: (tokenRefused) => {
        if (tokenRefused) this.session.discard(token);
        fail();
      },
    });
    signal.addEventListener('abort', close);
  }

  #nextAttempt(): AbortSignal {
    this.#attempt.abort();
    this.#attempt = new AbortController();
    return this.#attempt.signal;
  }

  #doubt(): void {
    const connecting = { state: 'connecting' } as const;
    const since = Date.now();
    this.liveness.set(connecting);
    setTimeout(() => {
      if (this.liveness.get() === connecting) this.liveness.set({ state: 'lost', since });
    }, GRACE_MS);
  }

  #lose(): void {
    if (this.liveness.get().state === 'live') this.#doubt();
    else if (this.liveness.get().state !== 'lost')
      this.liveness.set({ state: 'lost', since: Date.now() });
    const pause = RECONNECT_MS[Math.min(this.#failures++, RECONNECT_MS.length - 1)];
    const timer = setTimeout(() => void this.#connect(), pause);
    this.#nextAttempt().addEventListener('abort', () => clearTimeout(timer));
  }

  /** The subscription replays nothing, so whatever is on screen is read again. */
  async #catchUp(): Promise<void> {
    const began = performance.now();
    const jobs = { queryKey: [JOBS] };
    this.queries.removeQueries({ ...jobs, type: 'inactive' });
    await this.queries.cancelQueries(jobs);
    await this.queries.invalidateQueries(jobs);
    const failure = this.queries
      .getQueryCache()
      .findAll(jobs)
      .map(({ state }) => state.error)
      .find(mayPass);
    if (failure) throw failure;
    this.updates.set(new Map([...this.updates.get()].filter(([, { at }]) => at >= began)));
    void this.queries.invalidateQueries({ predicate: ({ state }) => state.status === 'error' });
  }

  #receive(sighting: Sighting): void {
    if (this.#incoming.push(sighting) > 1) return;
    setTimeout(() => {
      const updates = new Map(this.updates.get());
      for (const each of this.#incoming.splice(0)) updates.set(each.job.id, each);
      this.updates.set(updates);
      void this.#recount();
    }, BATCH_MS);
  }

  /** One request at a time, and always one that began after the last change. */
  async #recount(): Promise<void> {
    if (this.#counting !== 'idle') {
      this.#counting = 'behind';
      return;
    }
    this.#counting = 'running';
    await this.queries.invalidateQueries({ queryKey: SUMMARY });
    setTimeout(() => {
      const isBehind = this.#counting === 'behind';
      this.#counting = 'idle';
      if (isBehind) void this.#recount();
    }, RECOUNT_MS);
  }
}
