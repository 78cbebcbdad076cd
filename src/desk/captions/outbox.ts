import type { Api } from '../api/client';
import { issuesOf, Problem } from '../api/problem';
import type { User } from '../api/types';
import { Store } from '../store';
import { CaptionDrafts, type CaptionDraft, type Order } from './drafts';
import { bringBack, discard, DISCARDED, isDiscarded, sendEdit } from './requests';
import { changesOf } from './values';

const RETRY_MS = [500, 1000, 2000, 5000];
/** No answer, a session to renew, or a server that is busy or starting. */
const PASSING = [0, 401, 429, 502, 503, 504];

/** The latest order, and once the server has it the job that it led to. */
export interface LastOrder {
  draft: CaptionDraft;
  order: Order;
  jobId?: string;
}

/**
 * Carries out the editor's orders in the background. Each is stored with its draft until
 * the server has answered, so it outlives a lost connection and a reload.
 */
export class Outbox {
  readonly drafts: CaptionDrafts;
  readonly last = new Store<LastOrder | undefined>(undefined);
  readonly #running = new Set<string>();
  #isOpen = false;

  constructor(
    private readonly api: Api,
    private readonly user: Pick<User, 'id' | 'username'>,
    private readonly onAnswer: (wasRefused: boolean) => void,
  ) {
    this.drafts = new CaptionDrafts(user.id);
  }

  /** Runs until the function returned is called. */
  start(): () => void {
    const take = ({ key, newValue }: StorageEvent): void => {
      this.drafts.take(key, newValue);
      // The tab that gave an order may be closed before the connection is back.
      for (const { pictureId, order } of Object.values(this.drafts.all.get()))
        if (order?.isWaiting) void this.#run(pictureId);
    };
    addEventListener('storage', take);
    this.#isOpen = true;
    for (const pictureId of Object.keys(this.drafts.all.get())) void this.#run(pictureId);
    return () => {
      this.#isOpen = false;
      removeEventListener('storage', take);
    };
  }

  give(kind: Order['kind'], draft: CaptionDraft): void {
    const order = { kind, at: Math.max(Date.now(), (draft.order?.at ?? 0) + 1) };
    this.drafts.put({ ...draft, order, failure: undefined });
    this.last.set({ draft, order });
    void this.#run(draft.pictureId);
  }

  /** Keeps what was typed. */
  stopTrying(draft: CaptionDraft): void {
    this.drafts.put({ ...draft, order: undefined });
    this.last.set(undefined);
  }

  isBusy(): boolean {
    return this.#running.size > 0 || this.drafts.areAtRisk();
  }

  /** One order at a time for a picture, so that an undo cannot overtake its discard. */
  async #run(pictureId: string): Promise<void> {
    if (this.#running.has(pictureId)) return;
    this.#running.add(pictureId);
    for (let tries = 0; this.#isOpen; tries++) {
      const draft = this.drafts.get(pictureId);
      if (!draft?.order) break;
      if (await this.#try(draft, draft.order)) continue;
      const pause = RETRY_MS[Math.min(tries, RETRY_MS.length - 1)];
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
    this.#running.delete(pictureId);
  }

  /** Says whether the server has answered. */
  async #try(draft: CaptionDraft, order: Order): Promise<boolean> {
    const { pictureId } = draft;
    const { kind, at } = order;
    // Unless a later order has taken its place.
    const update = (changes: Partial<CaptionDraft>): void => {
      const now = this.drafts.get(pictureId);
      if (now?.order?.at === at) this.drafts.put({ ...now, order: undefined, ...changes });
    };
    let result: Partial<CaptionDraft>;
    try {
      result = await this.#carryOut(draft, kind);
    } catch (error) {
      if (error instanceof Problem && PASSING.includes(error.status)) {
        if (!order.isWaiting) update({ order: { ...order, isWaiting: true } });
        return false;
      }
      result = { failure: { kind, message: (error as Error).message, issues: issuesOf(error) } };
    }
    update(result);
    const last = this.last.get();
    if (last?.draft.pictureId === pictureId && last.order.at === at)
      this.last.set(result.failure ? undefined : { ...last, jobId: result.jobId ?? draft.jobId });
    this.onAnswer(result.failure !== undefined);
    return true;
  }

  /** Resolves with what that changes in the draft. */
  async #carryOut(draft: CaptionDraft, kind: Order['kind']): Promise<Partial<CaptionDraft>> {
    const { jobId, values, base } = draft;
    if (kind === 'discard' || kind === 'bring_back') {
      await (kind === 'discard' ? discard : bringBack)(this.api, jobId);
      // What was typed stays, for an undo.
      return {};
    }
    const edit = { jobId, fields: changesOf(values, base), release: kind === 'send' };
    const job = await sendEdit(this.api, edit, this.user.username);
    const failure = isDiscarded(job) ? { kind, message: DISCARDED, issues: [] } : undefined;
    return { jobId: job.id, values: {}, failure };
  }
}
