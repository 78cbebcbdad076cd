import type { Issue } from '../api/problem';
import type { Job } from '../api/types';
import { Store } from '../store';
import { changesOf, type Metadata, type Values } from './values';

/** What the user has asked for, and the server has not confirmed. */
export interface Order {
  kind: 'send' | 'save' | 'correct' | 'discard' | 'bring_back';
  /** Tells it from a later order for the same picture. */
  at: number;
  /** It has been tried without an answer, so it may have been carried out. */
  isWaiting?: boolean;
}

export interface CaptionDraft {
  pictureId: string;
  filename: string;
  /** The version that it was typed over, and that version's fields. */
  jobId: string;
  base: Metadata;
  values: Values;
  order?: Order;
  failure?: { kind: Order['kind']; message: string; issues: Issue[] };
  changedAt: number;
}

export function emptyDraft({ id, picture_id, filename, metadata }: Job): CaptionDraft {
  return { pictureId: picture_id, filename, jobId: id, base: metadata, values: {}, changedAt: 0 };
}

const KEPT_MS = 30 * 86_400_000;

/** One user's drafts by picture. Each has its own key in storage, so two tabs overwrite nothing. */
export class CaptionDrafts {
  readonly all = new Store<Record<string, CaptionDraft>>({});
  readonly #prefix: string;
  #isStored = true;

  constructor(userId: number) {
    this.#prefix = `imagebundle.caption.${userId}.`;
    this.#withStorage((storage) => {
      for (const key of Object.keys(storage)) this.take(key, storage.getItem(key));
    });
    for (const { pictureId, changedAt, order, failure } of Object.values(this.all.get()))
      if (!order && !failure && Date.now() - changedAt > KEPT_MS) this.drop(pictureId);
  }

  get(pictureId: string): CaptionDraft | undefined {
    return this.all.get()[pictureId];
  }

  /** A release from outside the editor would send the picture without what was typed there. */
  checkNoneFor({ picture_id, metadata }: Job): void {
    if (Object.keys(changesOf(this.get(picture_id)?.values ?? {}, metadata)).length > 0)
      throw new Error('What you typed for it is not sent yet. Open it, and send it from there.');
  }

  put(changed: CaptionDraft): void {
    const { pictureId, values, order, failure } = changed;
    if (Object.keys(values).length === 0 && !order && !failure) {
      this.drop(pictureId);
      return;
    }
    const draft = { ...changed, changedAt: Date.now() };
    this.#withStorage((storage) =>
      storage.setItem(this.#prefix + pictureId, JSON.stringify(draft)),
    );
    this.#hold(pictureId, draft);
  }

  drop(pictureId: string): void {
    this.#withStorage((storage) => storage.removeItem(this.#prefix + pictureId));
    this.#hold(pictureId, undefined);
  }

  /** Takes over an entry of the storage, such as one that another tab has written. */
  take(key: string | null, text: string | null): void {
    if (!key?.startsWith(this.#prefix)) return;
    const draft = text === null ? undefined : (JSON.parse(text) as CaptionDraft);
    this.#hold(key.slice(this.#prefix.length), draft);
  }

  /** Where a browser refuses storage, closing the page would lose them. */
  areAtRisk(): boolean {
    return !this.#isStored && Object.keys(this.all.get()).length > 0;
  }

  #hold(pictureId: string, draft: CaptionDraft | undefined): void {
    const { [pictureId]: _former, ...others } = this.all.get();
    this.all.set(draft ? { ...others, [pictureId]: draft } : others);
  }

  #withStorage(work: (storage: Storage) => void): void {
    try {
      work(localStorage);
    } catch {
      this.#isStored = false;
    }
  }
}
