import type { SqliteFile } from './file';

/**
 * Which documents hold each run of three characters. It keeps no text and no offsets, which makes
 * it cheap to write, so it names candidates and a search must still test each.
 */
export const TEXT_INDEX_SCHEMA = `
  CREATE VIRTUAL TABLE trigrams USING fts5 (
    text, tokenize = 'trigram case_sensitive 1', detail = none, content = '', contentless_delete = 1
  );
  CREATE VIRTUAL TABLE trigram_uses USING fts5vocab (trigrams, instance)`;

/** A SELECT of row keys, with its values. */
export interface Candidates {
  sql: string;
  values: string[];
  /** A key then comes once for each trigram that begins with the text, so a whole list is dear. */
  byPrefix: boolean;
}

/** More would narrow little, and each is a look-up. */
const MAX_TRIGRAMS = 32;
/** With this at its end, each of a text's characters begins a trigram. */
const PADDING = '  ';
const HIGHEST = '\u{10ffff}';

/** Every document that holds each of `texts` is among these. */
export function candidatesFor(texts: string[]): Candidates {
  const trigrams = texts.flatMap((text) => {
    const characters = Array.from(indexable(text));
    return characters.slice(2).map((_, start) => characters.slice(start, start + 3).join(''));
  });
  if (trigrams.length === 0) {
    const plain = indexable(texts[0] ?? '');
    return {
      sql: 'SELECT doc AS key FROM trigram_uses WHERE term >= ? AND term <= ?',
      values: [plain, plain + HIGHEST + HIGHEST],
      byPrefix: true,
    };
  }
  const quoted = [...new Set(trigrams)]
    .slice(0, MAX_TRIGRAMS)
    .map((trigram) => `"${trigram.replaceAll('"', '""')}"`);
  return {
    sql: 'SELECT rowid AS key FROM trigrams WHERE trigrams MATCH ?',
    values: [quoted.join(' AND ')],
    byPrefix: false,
  };
}

/** Gives a function that indexes the new text of each key, or forgets the key on `undefined`. */
export function textIndexer(
  database: SqliteFile,
): (texts: Map<number, string | undefined>) => void {
  const replace = database.prepare('INSERT OR REPLACE INTO trigrams (rowid, text) VALUES (?, ?)');
  const remove = database.prepare('DELETE FROM trigrams WHERE rowid = ?');
  return (texts) => {
    // FTS5 writes a segment each time that a key is lower than the one before.
    for (const [key, text] of [...texts].sort(([a], [b]) => a - b)) {
      if (text === undefined) remove.run(BigInt(key));
      else replace.run(BigInt(key), indexable(text) + PADDING);
    }
  };
}

/** The tokenizer ends at the first of these characters, and changes the others. */
function indexable(text: string): string {
  return text.replaceAll('\0', ' ').replace(/[\ufffe\uffff]/g, ' ');
}

/** A document's text goes in and out as bytes, since it may hold a NUL. */
export function textOf(bytes: Uint8Array | null | undefined): string | undefined {
  return bytes ? Buffer.from(bytes).toString() : undefined;
}
