import type { DomainEvent, EventTypes } from '../src/domain/catalogue';
import type { DocumentIndex } from '../src/stores/document-store';

/** One read model, as a pure fold of the log into a collection of documents. */
export interface Projection<Body, Event extends DomainEvent> {
  collection: string;
  /** Raise it when the fold or the index changes: the projector then makes this read model again. */
  version: number;
  /** It is given these and no others. */
  events: EventTypes<Event>;
  idOf(event: Event): string | number;
  /** `undefined` is no document, in and out. */
  fold(body: Body | undefined, event: Event): Body | undefined;
  index(body: Body): DocumentIndex;
}

/** A projection as its runner sees it. */
export type AnyProjection = Omit<Projection<unknown, DomainEvent>, 'events'> & {
  events: Partial<EventTypes<DomainEvent>>;
};

/** An integer id as text that sorts like the number. */
export function orderOfId(id: number): string {
  return String(id).padStart(10, '0');
}

/** By time of creation. The id settles a tie, and a bare time serves as a bound. */
export function orderOfTime(createdAt: string, id: string): string {
  return `${createdAt} ${id}`;
}
