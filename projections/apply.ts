import type { DomainEvent } from '../src/domain/catalogue';
import type { Document, DocumentChange, DocumentStore } from '../src/stores/document-store';
import { decodeEvent } from '../src/stores/event-encoding';
import type { Position, StoredEvent } from '../src/stores/event-store';
import {
  advanceCheckpoint,
  confirmCheckpoint,
  openCheckpoint,
  type Checkpoint,
} from './checkpoint';
import { PROJECTIONS, READ_MODEL_VERSION } from './folds';
import type { Projection } from './projection';

interface Placed {
  event: DomainEvent;
  position: Position;
}

/** What one read model needs to fold a batch. */
interface Work {
  projection: Projection<unknown>;
  events: (Placed & { id: string })[];
  stored: Document[];
}

/** Begins each document's position, so that an older release cannot overwrite a newer one's documents. */
const RELEASE = `v${String(READ_MODEL_VERSION).padStart(4, '0')} `;

/**
 * Folds a batch into every read model, then moves the checkpoint. `after` is what the call for the
 * batch before returned; without it, the batch is taken to follow the stored checkpoint. Rejects
 * with ReadModelsLost if the store no longer holds all that came before.
 *
 * Any number of callers may run at once, and be cut short or paused anywhere: each document that
 * they write is right as of its position, and the store lets a position only rise.
 */
export async function applyEvents(
  documents: DocumentStore,
  batch: StoredEvent[],
  after?: Checkpoint,
): Promise<Checkpoint> {
  const events = batch.map((stored) => ({
    event: decodeEvent(stored),
    position: RELEASE + stored.position,
  }));
  const from = after ?? (await openCheckpoint(documents));
  const last = batch.at(-1);
  if (!last) return from;

  const work = await Promise.all(PROJECTIONS.map((each) => load(documents, each, events)));
  // After the reads, so that it vouches for them: a missing document had not just been dropped.
  const stored = await confirmCheckpoint(documents, from);
  if (stored.position >= last.position) return stored;
  await documents.write(work.flatMap(fold));
  return advanceCheckpoint(documents, from, last);
}

async function load(
  documents: DocumentStore,
  projection: Projection<unknown>,
  batch: Placed[],
): Promise<Work> {
  const events = batch
    .filter(({ event }) => projection.handles(event))
    .map((placed) => ({ ...placed, id: String(projection.idOf(placed.event)) }));
  const ids = [...new Set(events.map(({ id }) => id))];
  const found = ids.length > 0 ? await documents.get(projection.collection, ids) : [];
  return { projection, events, stored: found.filter(({ position }) => position > RELEASE) };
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
