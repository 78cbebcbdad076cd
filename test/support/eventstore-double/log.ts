import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';

export const MAX_APPEND_SIZE = 1024 * 1024;
/** Past 2^53, so that a position kept in a number comes out wrong. */
const FIRST_POSITION = 2n ** 53n + 1n;
const RECORD_OVERHEAD = 97;
const APPENDS_PER_SYSTEM_EVENT = 3;

/** The server counts a type's characters as two bytes each. */
const sizeOf = ({ type, data, metadata }) => type.length * 2 + data.length + metadata.length;

/** The test double's data, in memory. Emits `record` for each new one. */
export class Log extends EventEmitter {
  records = [];
  end = FIRST_POSITION;
  #streams = new Map();
  #appends = 0;

  constructor() {
    super();
    this.setMaxListeners(0);
    this.writeForeign('$user-admin', '$UserCreated');
    this.writeForeign('$$$scavenges', '$metadata');
  }

  stream(name) {
    return this.#streams.get(name) ?? [];
  }

  /** Where in `records` a position is, or -1 for one that falls inside a record. */
  indexOf(position) {
    if (position === 0n) return 0;
    if (position >= this.end) return this.records.length;
    return this.records.findLastIndex((record) => record.position === position);
  }

  /** `expected` is a revision, -1 for no stream, 'any' or 'exists'. */
  append(name, expected, events) {
    if (events.reduce((sum, event) => sum + sizeOf(event), 0) > MAX_APPEND_SIZE) {
      return { outcome: 'too-large' };
    }
    const stream = this.stream(name);
    const current = stream.length - 1;
    const conflict = { outcome: 'conflict', current };
    if (expected === 'exists' && current < 0) return conflict;
    if (typeof expected === 'number' && expected > current) return conflict;

    // At the current revision ids are not looked at; at an older one, all must match in place.
    const start =
      typeof expected === 'number'
        ? expected + 1
        : stream.findIndex(({ id }) => id === events[0]?.id);
    if (start >= 0 && start <= current) {
      const repeated =
        events.length > 0 && events.every(({ id }, n) => stream[start + n]?.id === id);
      return repeated ? { outcome: 'ok', last: stream[start + events.length - 1] } : conflict;
    }

    for (const event of events) this.#write(name, event);
    if (this.#appends++ % APPENDS_PER_SYSTEM_EVENT === 0)
      this.writeForeign(`$$${name}`, '$metadata');
    return { outcome: 'ok', last: this.stream(name).at(-1) };
  }

  truncate(count) {
    const lost = this.records.splice(count);
    for (const { stream } of lost) this.stream(stream).pop();
    this.end = lost[0]?.position ?? this.end;
  }

  /** An event of the server's own, or of another application. */
  writeForeign(stream, type = 'SomethingElse') {
    const [data, metadata] = [Buffer.from('{}'), Buffer.alloc(0)];
    this.#write(stream, {
      id: randomUUID(),
      type,
      contentType: 'application/json',
      data,
      metadata,
    });
  }

  #write(name, event) {
    const stream = this.stream(name);
    const record = { ...event, stream: name, revision: stream.length, position: this.end };
    this.#streams.set(name, stream);
    stream.push(record);
    this.records.push(record);
    this.end += BigInt(sizeOf(event) + RECORD_OVERHEAD);
    this.emit('record');
  }
}
