import { setImmediate as nextTurn } from 'node:timers/promises';
import type { DomainEvent } from '../src/domain/catalogue';
import type { Document, DocumentChange, DocumentStore } from '../src/stores/document-store';
import { decodeEvent } from '../src/stores/event-encoding';
import type { Position, StoredEvent } from '../src/stores/event-store';
import {
  advanceCheckpoints,
  confirmCheckpoints,
  openCheckpoints,
  type Checkpoint,
  type Versioned,
} from './checkpoint';
import { PROJECTIONS } from './folds';
import type { AnyProjection } from './projection';

interface Placed {
  event: DomainEvent;
  position: Position;
}

/** What one read model needs to fold a batch. */
interface Work {
  projection: AnyProjection;
  events: (Placed & { id: string })[];
  stored: Document[];
}

const REMOVED_AT_ONCE = 200;

/**
 * Folds a batch into the read models of `after`, then moves their checkpoints. `after` is what the
 * call for the batch before returned; without it, the batch is taken to follow every stored
 * checkpoint. Rejects with ReadModelsLost if the store no longer holds all that came before.
 *
 * Any number of callers may run at once, and be cut short or paused anywhere: each document that
 * they write is right as of its position, and the store lets a position only rise.
 */
export async function applyEvents(
  documents: DocumentStore,
  batch: StoredEvent[],
  after?: Checkpoint[],
): Promise<Checkpoint[]> {
  const events = batch.map((stored) => ({ event: decodeEvent(stored), position: stored.position }));
  const from = after ?? (await openCheckpoints(documents));
  const last = batch.at(-1);
  if (!last) return from;

  const projections = PROJECTIONS.filter((each) => isAmong(from, each));
  const work = await Promise.all(projections.map((each) => load(documents, each, events)));
  // After the reads, so that it vouches for them: a missing document had not just been dropped.
  const stored = await confirmCheckpoints(documents, from);
  const done = stored.filter(({ position }) => position >= last.position);
  if (done.length === from.length) return done;
  await documents.write(work.filter(({ projection }) => !isAmong(done, projection)).flatMap(fold));
  const behind = from.filter((each) => !isAmong(done, each));
  return [...done, ...(await advanceCheckpoints(documents, behind, last))];
}

/** Removes what an earlier version of the fold wrote, as this one may not write every id again. */
export async function removeOlderDocuments(
  documents: DocumentStore,
  model: Versioned,
  signal: AbortSignal,
): Promise<void> {
  const { collection } = model;
  const guard = { below: prefixOf(model) };
  for (let above: string | undefined; !signal.aborted;) {
    const page = await documents.find(collection, { above, limit: REMOVED_AT_ONCE });
    if (page.length === 0) return;
    await documents.write(page.map(({ id }) => ({ collection, id, document: undefined, guard })));
    above = page.at(-1)?.order;
    await nextTurn();
  }
}

/** Begins each document's position, so that an older fold cannot overwrite a newer one's documents. */
function prefixOf({ version }: Versioned): string {
  return `v${String(version).padStart(4, '0')} `;
}

function isAmong(models: Versioned[], { collection }: Versioned): boolean {
  return models.some((each) => each.collection === collection);
}

async function load(
  documents: DocumentStore,
  projection: AnyProjection,
  batch: Placed[],
): Promise<Work> {
  const prefix = prefixOf(projection);
  const events = batch
    .filter(({ event }) => projection.events[event.type])
    .map(({ event, position }) => ({
      event,
      position: prefix + position,
      id: String(projection.idOf(event)),
    }));
  const ids = [...new Set(events.map(({ id }) => id))];
  const found = ids.length > 0 ? await documents.get(projection.collection, ids) : [];
  return { projection, events, stored: found.filter(({ position }) => position > prefix) };
}

function fold({ projection, events, stored }: Work): DocumentChange[] {
  const folded = new Map(stored.map(({ id, body, position }) => [id, { body, position }]));
  for (const { id, event, position } of events) {
    const before = folded.get(id);
    if (before && position <= before.position) continue;
    folded.set(id, { body: projection.fold(before?.body, event), position });
  }
  return [...folded].map(([id, { body, position }]) => ({
    collection: projection.collection,
    id,
    document: body === undefined ? undefined : { id, body, position, ...projection.index(body) },
    guard: { below: position },
  }));
}
