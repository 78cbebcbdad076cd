import { pathToFileURL } from 'node:url';
import { DatabaseSync, enhance } from '@photostructure/sqlite';
import { messageOf, systemCodeOf } from '../../common/errors';

export type Value = string | number | bigint | Uint8Array | null;

export interface Statement<Values extends Value[] = Value[], Row = unknown> {
  run(...values: Values): { lastInsertRowid: number | bigint };
  get(...values: Values): Row | undefined;
  all(...values: Values): Row[];
}

/** The binding ends a text at its first NUL, so that `job-1\0x` would be taken for `job-1`. A text that must keep one goes as bytes. */
function whole(values: Value[]): Value[] {
  return values.map((each) => (typeof each === 'string' ? each.replaceAll('\0', '\uffff') : each));
}

/** The one file that knows the binding. That ships its binaries, so an install needs no script or compiler. */
export class SqliteFile {
  readonly #database;

  /** The file must exist. `timeoutMs` is the wait for another process's lock. */
  constructor(
    readonly path: string,
    { timeoutMs = 0, mode = 'rw' }: { timeoutMs?: number; mode?: 'rw' | 'ro' } = {},
  ) {
    const options = { timeout: timeoutMs, readOnly: mode === 'ro' };
    this.#database = enhance(new DatabaseSync(`${pathToFileURL(path).href}?mode=${mode}`, options));
  }

  get isOpen(): boolean {
    return this.#database.isOpen;
  }

  exec(sql: string): void {
    this.#database.exec(sql);
  }

  /** Gives the first value of its answer. */
  pragma(text: string): unknown {
    return this.#database.pragma(text, { simple: true });
  }

  prepare<Values extends Value[] = Value[], Row = unknown>(sql: string): Statement<Values, Row> {
    const statement = this.#database.prepare(sql);
    return {
      run: (...values) => statement.run(...whole(values)),
      get: (...values) => statement.get(...whole(values)) as Row | undefined,
      all: (...values) => statement.all(...whole(values)) as Row[],
    };
  }

  /** `immediate` takes the write lock at once. */
  transaction<Result>(mode: 'deferred' | 'immediate', work: () => Result): Result {
    return this.#database.transaction(work)[mode]();
  }

  /**
   * The binding keeps a file open until the garbage collector has taken its statements. So this does
   * what SQLite would on closing: it lets go of its locks, and moves the write-ahead log into the file.
   */
  close(): void {
    if (!this.isOpen) return;
    try {
      if (this.#database.isTransaction) this.exec('ROLLBACK');
      this.exec('PRAGMA busy_timeout = 0; PRAGMA wal_checkpoint(TRUNCATE)');
    } catch {
      // Nothing is lost: the next to open it reads that log.
    }
    this.#database.close();
  }
}

/** By SQLite's own words, as only some of the binding's calls give its code. */
const FAULTS = {
  busy: /database is locked/,
  full: /database or disk is full/,
  corrupt: /malformed|not a database|fts5: corrupt/,
  any: /./,
};

export function isSqliteFault(error: unknown, fault: keyof typeof FAULTS): boolean {
  return systemCodeOf(error) === 'ERR_SQLITE_ERROR' && FAULTS[fault].test(messageOf(error));
}
