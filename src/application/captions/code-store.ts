import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { AppError } from '../../common/errors';
import { now } from '../../common/time';
import type { Bundle } from '../../domain/bundles/decider';
import type { CodeRow } from '../../domain/captions/code-file';
import { codesOf, type Codes } from '../../domain/captions/codes';
import type { CodeFileEntry } from '../../domain/captions/events';
import type { Streams } from '../log/streams';

/** However its characters are escaped, a part stays within the size of an event. */
const PART = /.{1,200000}/gsu;
const CACHED_CODES = 500_000;

/** The rows of code files, in the log under their hash. They never change, so they are read once. */
export class CodeStore {
  readonly #recent = new LRUCache<string, Codes>({
    max: 200,
    maxSize: CACHED_CODES,
    sizeCalculation: ({ byCode }) => byCode.size + 1,
  });

  constructor(private readonly streams: Pick<Streams, 'codes'>) {}

  /** Goes on where an earlier try with the same rows was cut short. */
  async save(rows: CodeRow[]): Promise<Pick<CodeFileEntry, 'hash' | 'parts'>> {
    const json = JSON.stringify(rows);
    const hash = createHash('sha256').update(json).digest('hex').slice(0, 40);
    const parts = json.match(PART) ?? [];
    for (const [index, part] of parts.entries()) {
      await this.streams.codes.execute(hash, (stored) =>
        stored.length === index ? [{ type: 'CodesStored', at: now(), json: part }] : [],
      );
    }
    return { hash, parts: parts.length };
  }

  async rowsOf({ hash, parts, name }: CodeFileEntry): Promise<CodeRow[]> {
    const stored = await this.streams.codes.load(hash);
    if (stored.length < parts)
      throw new AppError(
        'gone',
        `The codes of ${name} are not in the event log; save the file again`,
      );
    return JSON.parse(stored.join('')) as CodeRow[];
  }

  async of({
    codeFiles,
    codeDelimiter,
  }: Pick<Bundle, 'codeFiles' | 'codeDelimiter'>): Promise<Codes> {
    const key = [codeDelimiter, ...codeFiles.map(({ hash }) => hash)].join();
    const codes =
      this.#recent.get(key) ??
      codesOf(await Promise.all(codeFiles.map((file) => this.rowsOf(file))), codeDelimiter);
    this.#recent.set(key, codes);
    return codes;
  }
}
