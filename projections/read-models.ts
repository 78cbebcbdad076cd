import { AppError } from '../src/common/errors';
import {
  cursorOfOrder,
  DEFAULT_PAGE_SIZE,
  MAX_PAGE_SIZE,
  orderOfCursor,
  type Page,
  type Paging,
} from '../src/common/paging';
import { pause } from '../src/common/time';
import type { Document, DocumentQuery, DocumentStore } from '../src/stores/document-store';
import type { EventStore } from '../src/stores/event-store';
import { loadCheckpoints, type Versioned } from './checkpoint';
import { PROJECTIONS } from './folds';
import type { Projection } from './projection';

export type Filter = Omit<DocumentQuery, 'limit'>;
type Model<Body> = Pick<Projection<Body, never>, 'collection' | 'version' | 'index'>;

/**
 * The query side. Each read first waits for the projector to reach the log's head as it is now, so
 * it shows every earlier write, whichever process made it.
 */
export class ReadModels {
  constructor(
    private readonly events: EventStore,
    private readonly documents: DocumentStore,
    private readonly patienceMs: number,
  ) {}

  async get<Body>(model: Model<Body>, ids: readonly (string | number)[]): Promise<Body[]> {
    await this.caughtUp([model]);
    return (await this.documents.get<Body>(model.collection, ids.map(String))).map(
      ({ body }) => body,
    );
  }

  async page<Body>(model: Model<Body>, filter: Filter, paging: Paging): Promise<Page<Body>> {
    await this.caughtUp([model]);
    const { limit = DEFAULT_PAGE_SIZE, cursor } = paging;
    const query = cursor === undefined ? filter : beyond(filter, orderOfCursor(cursor));
    const found = await this.documents.find<Body>(model.collection, { ...query, limit: limit + 1 });
    const last = found.length > limit ? found[limit - 1] : undefined;
    return {
      items: found.slice(0, limit).map(({ body }) => body),
      nextCursor: last ? cursorOfOrder(last.order) : null,
    };
  }

  async all<Body>(model: Model<Body>, filter: Filter = {}): Promise<Body[]> {
    return this.#collect(model, filter, ({ body }) => body);
  }

  async ids<Body>(model: Model<Body>, filter: Filter): Promise<string[]> {
    return this.#collect(model, filter, ({ id }) => id);
  }

  async count<Body>(model: Model<Body>, filter: Filter): Promise<number> {
    await this.caughtUp([model]);
    return this.documents.count(model.collection, filter);
  }

  async countTags<Body>(model: Model<Body>, prefix: string): Promise<Map<string, number>> {
    await this.caughtUp([model]);
    return this.documents.countTags(model.collection, prefix);
  }

  async caughtUp(models: readonly Versioned[] = PROJECTIONS): Promise<void> {
    const head = await this.events.head();
    if (head === undefined) return;
    const deadline = Date.now() + this.patienceMs;
    for (let wait = 1; ; wait = Math.min(wait * 2, 50)) {
      const checkpoints = await loadCheckpoints(this.documents, models);
      const isCurrent = ({ collection, version }: Versioned): boolean => {
        const checkpoint = checkpoints.get(collection);
        return checkpoint?.version === version && checkpoint.position >= head;
      };
      if (models.every(isCurrent)) return;
      if (Date.now() > deadline) {
        throw new AppError(
          'unavailable',
          'The read models are behind the event log: the projector is stopped or still rebuilding. Try again shortly.',
        );
      }
      await pause(wait);
    }
  }

  async #collect<Body, Item>(
    model: Model<Body>,
    filter: Filter,
    pick: (document: Document<Body>) => Item,
  ): Promise<Item[]> {
    await this.caughtUp([model]);
    const items: Item[] = [];
    for (let query = filter; ;) {
      const found = await this.documents.find<Body>(model.collection, {
        ...query,
        limit: MAX_PAGE_SIZE,
      });
      items.push(...found.map(pick));
      const last = found[MAX_PAGE_SIZE - 1];
      if (!last) return items;
      query = beyond(filter, last.order);
    }
  }
}

function beyond(filter: Filter, order: string): Filter {
  const { above = order, below = order } = filter;
  return filter.descending
    ? { ...filter, below: below < order ? below : order }
    : { ...filter, above: above > order ? above : order };
}
