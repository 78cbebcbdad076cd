import type { IdEvent } from '../../domain/ids';
import type { Repository } from './repository';

type Sequence = 'bundle' | 'destination' | 'recipient' | 'channel';

/** Integer ids that count from 1. The store's concurrency check keeps them distinct across processes. */
export class Ids {
  constructor(private readonly lastIds: Repository<Sequence, number, IdEvent>) {}

  last(sequence: Sequence): Promise<number> {
    return this.lastIds.load(sequence);
  }

  next(sequence: Sequence, at: string): Promise<number> {
    return this.lastIds.execute(sequence, (last) => [{ type: 'IdAllocated', at, id: last + 1 }]);
  }
}
