import type { IdEvent } from '../../domain/ids';
import type { EventStore } from '../../stores/event-store';
import { Repository } from './repository';

type Sequence = 'bundle' | 'destination';

/** Integer ids that count from 1. The store's concurrency check keeps them distinct across processes. */
export class Ids {
  readonly #lastIds: Repository<Sequence, number, IdEvent>;

  constructor(store: EventStore) {
    this.#lastIds = new Repository(store, {
      streamOf: (sequence) => `ids-${sequence}`,
      initial: 0,
      evolve: (_last, event) => event.id,
    });
  }

  next(sequence: Sequence, at: string): Promise<number> {
    return this.#lastIds.execute(sequence, (last) => [{ type: 'IdAllocated', at, id: last + 1 }]);
  }
}
