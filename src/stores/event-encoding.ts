import { AppError } from '../common/errors';
import { UPCASTS, type DomainEvent } from '../domain/catalogue';
import { MAX_APPEND_BYTES, type NewEvent, type StoredEvent } from './event-store';

export type EncodedEvent = Omit<NewEvent, 'data'> & { data: string };

/** Room for an event's id, version and framing, which count towards EventStoreDB's limit. */
const ENVELOPE_BYTES = 128;

/** Checks all that could fail one append, so that it cannot fail the commit that it shares. */
export function encodeEvents(events: NewEvent[]): EncodedEvent[] {
  let bytes = 0;
  const encoded = events.map(({ id, type, version, data }) => {
    if (!Number.isSafeInteger(version)) throw new TypeError(`${type} needs a whole version`);
    const json = JSON.stringify(data);
    bytes += Buffer.byteLength(json) + Buffer.byteLength(type) + ENVELOPE_BYTES;
    return { id, type, version, data: json };
  });
  if (bytes > MAX_APPEND_BYTES) {
    throw new AppError(
      'too_large',
      `This change takes ${bytes} bytes to record; the limit is ${MAX_APPEND_BYTES}`,
    );
  }
  return encoded;
}

/** An event written by a newer release. Skipping it would give wrong answers, so its reader stops. */
export class UnknownEventError extends Error {
  override name = 'UnknownEventError';

  constructor({ type, version, stream, revision }: StoredEvent) {
    super(
      `Event ${revision} of stream ${stream} is ${type} version ${version}, which this release does not know. Upgrade ImageBundle to the release that wrote it.`,
    );
  }
}

export function encodeEvent({ type, ...data }: DomainEvent, id: string): NewEvent {
  return { id, type, version: UPCASTS[type].length + 1, data };
}

export function decodeEvent(stored: StoredEvent): DomainEvent {
  const { type, version, data } = stored;
  const steps = Object.hasOwn(UPCASTS, type) ? UPCASTS[type as DomainEvent['type']] : undefined;
  if (!steps || version > steps.length + 1) throw new UnknownEventError(stored);
  const current = steps.slice(version - 1).reduce((shape, upcast) => upcast(shape), data);
  return { ...current, type } as DomainEvent;
}
