import { textsOf, type DocumentQuery } from '../document-store';
import type { Candidates } from './document-text';
import type { Value } from './file';

export interface Filter extends Omit<DocumentQuery, 'limit'> {
  /** Visit only these rows, in place of a walk. */
  keys?: number[];
  /** Walk past all other rows without reading them. */
  among?: Candidates;
}

const ANY_OF = 'IN (SELECT value FROM json_each(?))';

/** The FROM and WHERE of a search. It walks the first group's tags and probes for the others. */
export function matching(collection: string, filter: Filter): { sql: string; values: Value[] } {
  const probed = [...(filter.tags ?? [])];
  const walked = filter.keys ? undefined : probed.shift();
  const conditions: string[] = [];
  const values: Value[] = [];
  const where = (condition: string, value: Value | Value[] | undefined): void => {
    if (value === undefined) return;
    conditions.push(condition);
    values.push(...[value].flat());
  };

  where('hit.collection = ?', collection);
  if (filter.keys) where(`hit.key ${ANY_OF}`, JSON.stringify(filter.keys));
  if (walked?.length === 1) where('hit.tag = ?', walked[0]);
  else if (walked) where(`hit.tag ${ANY_OF}`, JSON.stringify(walked));
  where('hit.ord > ?', filter.above);
  where('hit.ord < ?', filter.below);
  // The plus keeps the planner on the walk.
  if (filter.among) where(`+hit.key IN (${filter.among.sql})`, filter.among.values);
  for (const group of probed) {
    where(
      `EXISTS (SELECT 1 FROM tags WHERE collection = hit.collection AND tag ${ANY_OF}
               AND ord = hit.ord AND key = hit.key)`,
      JSON.stringify(group),
    );
  }
  for (const text of textsOf(filter))
    where(
      'instr((SELECT text FROM documents WHERE key = hit.key), CAST(? AS TEXT)) > 0',
      Buffer.from(text),
    );
  const table = walked ? 'tags AS hit' : `documents AS hit${filter.keys ? ' NOT INDEXED' : ''}`;
  return { sql: `FROM ${table} WHERE ${conditions.join(' AND ')}`, values };
}
