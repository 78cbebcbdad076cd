import type { Position } from './event-store';

/** How a document is found. Lists filter on tags and sort on `order`, so one index serves them all. */
export interface DocumentIndex {
  /** Unique in its collection; ASCII, compared as a plain string. */
  order: string;
  /** Such as `status:failed` or `bundle:3`. */
  tags: string[];
  /** What `DocumentQuery.text` searches. */
  text?: string;
}

export interface Document<Body = unknown> extends DocumentIndex {
  id: string;
  /** The last event folded into this document. */
  position: Position;
  /** Any JSON value, with any keys. */
  body: Body;
}

export interface DocumentQuery {
  /** A document needs one tag from each group. The narrowest group goes first; an empty one matches nothing. */
  tags?: string[][];
  /** Literal, case-sensitive substrings, each of which the document's text must have. */
  text?: string | string[];
  /** Exclusive bounds on `order`. */
  above?: string;
  below?: string;
  descending?: boolean;
  limit: number;
}

/** Bounds on the stored document's position, checked atomically with the change. */
export interface Guard {
  /** No document at all passes. A guarded deletion leaves this position behind, until `clear`. */
  below: Position;
  /** With this, no document at all fails. */
  atLeast?: Position;
}

export interface DocumentChange {
  collection: string;
  id: string;
  /** `undefined` deletes. */
  document: Document | undefined;
  /** A change whose guard fails is skipped, so a slow writer cannot undo a faster one's work. */
  guard?: Guard;
}

/** Every method rejects with an `unavailable` AppError, and quickly, while the store is down. */
export interface DocumentStore {
  /** Those of `ids` that exist, in any order. */
  get<Body>(collection: string, ids: string[]): Promise<Document<Body>[]>;
  find<Body>(collection: string, query: DocumentQuery): Promise<Document<Body>[]>;
  count(collection: string, query: Omit<DocumentQuery, 'limit'>): Promise<number>;
  /** How many documents have each tag that begins with `prefix`. */
  countTags(collection: string, prefix: string): Promise<Map<string, number>>;
  /** Each change is atomic, but a failure may leave any part of the batch written. A later write never outlives an earlier one in a crash. */
  write(changes: DocumentChange[]): Promise<void>;
  /** Empties every collection, atomically. */
  clear(): Promise<void>;
  close(): Promise<void>;
}

export function textsOf({ text = [] }: Pick<DocumentQuery, 'text'>): string[] {
  return [text].flat().filter(Boolean);
}

/** Tags are ASCII, so every one that begins with `prefix` sorts below this. */
export function pastTagsWith(prefix: string): string {
  return `${prefix}\x7f`;
}
