import { randomUUID } from 'node:crypto';
import type { DocumentChange, DocumentStore, Guard } from '../src/stores/document-store';
import type { Mark, Position, StoredEvent } from '../src/stores/event-store';
import { PROJECTIONS } from './folds';
import type { AnyProjection } from './projection';

/** The last event that one read model has handled. Its mark is empty before the first. */
export interface Checkpoint extends Mark {
  collection: string;
  version: number;
  /** New each time the read model starts from nothing, so a drop shows even once it is made good. */
  generation: string;
}

export type Versioned = Pick<AnyProjection, 'collection' | 'version'>;

/** The stored read models lack events that a projector has already folded into them. */
export class ReadModelsLost extends Error {
  override name = 'ReadModelsLost';

  constructor() {
    super('The read models were dropped, or have lost their last writes');
  }
}

const COLLECTION = 'checkpoints';
/** The first release had this one checkpoint. At a later version, its projector and queries stand by. */
const FIRST_RELEASE = { collection: 'projector', version: 2 };

/** Those that are stored, by their read model's collection. */
export async function loadCheckpoints(
  documents: DocumentStore,
  models: readonly Versioned[],
): Promise<Map<string, Checkpoint>> {
  const ids = models.map(({ collection }) => collection);
  return new Map(
    (await documents.get<Checkpoint>(COLLECTION, ids)).map(({ id, body }) => [id, body]),
  );
}

/** The checkpoint of every read model. Where there is none, this begins a generation. */
export async function openCheckpoints(documents: DocumentStore): Promise<Checkpoint[]> {
  for (;;) {
    const stored = await loadCheckpoints(documents, PROJECTIONS);
    const missing = PROJECTIONS.filter(({ collection }) => !stored.has(collection));
    if (missing.length === 0) return [...stored.values()];
    // Nothing is below '', so of several that begin at once only one is stored.
    const firsts = missing.map((model) => saving(firstOf(model), { below: '' }));
    await documents.write([saving(firstOf(FIRST_RELEASE)), ...firsts]);
  }
}

/** Begins a generation of `model` in place of `old`, unless another projector has just done so. */
export function restartCheckpoint(
  documents: DocumentStore,
  model: Versioned,
  old: Checkpoint,
): Promise<void> {
  const guard = { atLeast: old.generation, below: `${old.generation}~` };
  return documents.write([saving(firstOf(model), guard)]);
}

/** The stored checkpoints, each of which must be that in `reached` or a later one of its generation. */
export async function confirmCheckpoints(
  documents: DocumentStore,
  reached: Checkpoint[],
): Promise<Checkpoint[]> {
  const all = await loadCheckpoints(documents, reached);
  return reached.map(({ collection, generation, position }) => {
    const stored = all.get(collection);
    if (stored?.generation !== generation || stored.position < position) throw new ReadModelsLost();
    return stored;
  });
}

/** Stores nothing for a read model that was lost since `from`, or in which another projector is further on. */
export async function advanceCheckpoints(
  documents: DocumentStore,
  from: Checkpoint[],
  { position, id }: StoredEvent,
): Promise<Checkpoint[]> {
  const steps = from.map((before) => ({ before, after: { ...before, position, eventId: id } }));
  await documents.write(
    steps.map(({ before, after }) =>
      saving(after, { atLeast: stampOf(before), below: stampOf(after) }),
    ),
  );
  return steps.map(({ after }) => after);
}

function firstOf({ collection, version }: Versioned): Checkpoint {
  return { collection, version, generation: randomUUID(), position: '', eventId: '' };
}

/** Only stamps of a generation lie between two of its stamps. */
function stampOf({ generation, position }: Checkpoint): Position {
  return `${generation} ${position}`;
}

function saving(body: Checkpoint, guard?: Guard): DocumentChange {
  const id = body.collection;
  const document = { id, order: id, tags: [], position: stampOf(body), body };
  return { collection: COLLECTION, id, document, guard };
}
