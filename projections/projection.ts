import type { DomainEvent } from '../src/domain/catalogue';
import type { DocumentIndex } from '../src/stores/document-store';

/** One read model, as a pure fold of the log into a collection of documents. */
export interface Projection<Body, Event extends DomainEvent = DomainEvent> {
  collection: string;
  /** Picks the events that concern this read model. */
  handles(event: DomainEvent): event is Event;
  idOf(event: Event): string | number;
  /** `undefined` is no document, in and out. */
  fold(body: Body | undefined, event: Event): Body | undefined;
  index(body: Body): DocumentIndex;
}

/** An integer id as text that sorts like the number. */
export function orderOfId(id: number): string {
  return String(id).padStart(10, '0');
}

/** By time of creation. The id settles a tie, and a bare time serves as a bound. */
export function orderOfTime(createdAt: string, id: string): string {
  return `${createdAt} ${id}`;
}
