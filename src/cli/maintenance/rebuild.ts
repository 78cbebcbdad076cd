import { applyEvents } from '../../../projections/apply';
import {
  confirmCheckpoints,
  openCheckpoints,
  ReadModelsLost,
} from '../../../projections/checkpoint';
import type { Stores } from '../../server/stores';
import { decodeEvent } from '../../stores/event-encoding';
import type { StoredEvent } from '../../stores/event-store';
import { readLog } from './log-copy';
import type { Progress } from './progress';

type Ports = Pick<Stores, 'events' | 'documents'>;

const BATCH_EVENTS = 500;

/**
 * Drops the read models and folds the log again; a server's projector may work beside it. Unlike a
 * projector, it does not sit out a failing store. Resolves with the number of events.
 */
export async function rebuildReadModels(stores: Ports, progress: Progress): Promise<number> {
  // An event that this release cannot fold must show while the read models are still there.
  progress.step('Reading events');
  let total = 0;
  for await (const event of readLog(stores.events)) {
    decodeEvent(event);
    total++;
    progress.advance();
  }

  await stores.documents.clear();
  for (;;) {
    try {
      await foldLog(stores, total, progress);
      return total;
    } catch (error) {
      // Another rebuild, or a projector that is just starting, has dropped them again.
      if (!(error instanceof ReadModelsLost)) throw error;
    }
  }
}

async function foldLog(
  { events, documents }: Ports,
  total: number,
  progress: Progress,
): Promise<void> {
  progress.step('Folding events', total);
  let reached = await openCheckpoints(documents);
  let left = total;
  const batch: StoredEvent[] = [];
  for await (const event of readLog(events)) {
    left--;
    if (batch.push(event) < BATCH_EVENTS && left > 0) continue;
    reached = await applyEvents(documents, batch, reached);
    progress.advance(batch.splice(0).length);
    if (left <= 0) break;
  }
  await confirmCheckpoints(documents, reached);
}
