import type { SqliteFile } from './file';
import type { DocumentChange, Guard } from '../document-store';
import { textIndexer, textOf } from './document-text';

interface Indexed {
  key: number;
  ord: string;
  text: Uint8Array | null;
  position: string;
  tags: string;
}

/** What a batch owes to the text index and the counts, which are cheaper to write once, at its end. */
interface Owed {
  texts: Map<number, string | undefined>;
  /** By collection, then by tag. */
  counts: Map<string, Map<string, number>>;
}

/** Gives a function that writes a batch. Its caller holds the transaction. */
export function documentWriter(database: SqliteFile): (changes: DocumentChange[]) => void {
  const apply = changeWriter(database);
  const indexTexts = textIndexer(database);
  const addToCount = database.prepare(
    'INSERT INTO tag_counts VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET total = total + excluded.total',
  );
  return (changes) => {
    const owed: Owed = { texts: new Map(), counts: new Map() };
    for (const change of changes) apply(change, owed);
    for (const [collection, steps] of owed.counts)
      for (const [tag, step] of steps) if (step !== 0) addToCount.run(collection, tag, step);
    indexTexts(owed.texts);
  };
}

function passes({ below, atLeast }: Guard, position: string | undefined): boolean {
  if (position === undefined) return atLeast === undefined;
  return position < below && position >= (atLeast ?? '');
}

function changeWriter(database: SqliteFile): (change: DocumentChange, owed: Owed) => void {
  const indexed = database.prepare<[string, string], Indexed>(
    'SELECT key, ord, CAST(text AS BLOB) AS text, tags, position FROM documents WHERE collection = ? AND id = ?',
  );
  const insert = database.prepare(
    'INSERT INTO documents (ord, text, position, tags, body, collection, id) VALUES (?, CAST(? AS TEXT), ?, ?, ?, ?, ?)',
  );
  const update = database.prepare(
    'UPDATE documents SET text = CAST(? AS TEXT), position = ?, tags = ?, body = ? WHERE key = ?',
  );
  // Apart, as setting a column rewrites its index entry even when the value is the same.
  const move = database.prepare('UPDATE documents SET ord = ? WHERE key = ?');
  const remove = database.prepare('DELETE FROM documents WHERE key = ?');
  const addTag = database.prepare('INSERT INTO tags VALUES (?, ?, ?, ?)');
  const removeTag = database.prepare(
    'DELETE FROM tags WHERE collection = ? AND tag = ? AND ord = ? AND key = ?',
  );
  const deletion = database.prepare<[string, string], Pick<Indexed, 'position'>>(
    'SELECT position FROM deletions WHERE collection = ? AND id = ?',
  );
  const addDeletion = database.prepare('INSERT OR REPLACE INTO deletions VALUES (?, ?, ?)');
  const removeDeletion = database.prepare('DELETE FROM deletions WHERE collection = ? AND id = ?');

  return ({ collection, id, document, guard }, { texts, counts }) => {
    const old = indexed.get(collection, id);
    const deleted = old ? undefined : deletion.get(collection, id);
    if (guard && !passes(guard, (old ?? deleted)?.position)) return;
    if (deleted) removeDeletion.run(collection, id);
    const steps = counts.get(collection) ?? new Map<string, number>();
    counts.set(collection, steps);
    // Most updates change one tag of many; the rows of the others are left alone.
    const newTags = new Set(document?.tags);
    if (old) {
      for (const tag of new Set(JSON.parse(old.tags) as string[])) {
        if (old.ord === document?.order && newTags.delete(tag)) continue;
        removeTag.run(collection, tag, old.ord, old.key);
        steps.set(tag, (steps.get(tag) ?? 0) - 1);
      }
    }
    if (!document) {
      if (old) remove.run(old.key);
      if (old && old.text !== null) texts.set(old.key, undefined);
      if (guard) addDeletion.run(collection, id, guard.below);
      return;
    }
    const { order, text, position, tags, body } = document;
    const values = [
      text === undefined ? null : Buffer.from(text),
      position,
      JSON.stringify(tags),
      JSON.stringify(body ?? null),
    ];
    if (old) update.run(...values, old.key);
    if (old && old.ord !== order) move.run(order, old.key);
    const key = old?.key ?? Number(insert.run(order, ...values, collection, id).lastInsertRowid);
    if (text !== textOf(old?.text)) texts.set(key, text);
    for (const tag of newTags) {
      addTag.run(collection, tag, order, key);
      steps.set(tag, (steps.get(tag) ?? 0) + 1);
    }
  };
}
