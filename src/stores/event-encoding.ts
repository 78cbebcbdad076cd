import { AppError } from '../common/errors';
import { MAX_APPEND_BYTES, type NewEvent } from './event-store';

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
