import type { Collection, Filter, FindCursor, IndexDescription } from 'mongodb';
import { pastTagsWith, textsOf, type DocumentQuery } from '../document-store';
import type { Row } from './rows';

type Conditions = Omit<DocumentQuery, 'limit'>;

const IN_ORDER = { name: 'in_order', key: { model: 1, order: 1 } };
const BY_TAG = { name: 'by_tag', key: { model: 1, tags: 1, order: 1 } };
export const INDEXES: IndexDescription[] = [IN_ORDER, BY_TAG];

/** MongoDB merges this many index ranges in order. Given more, it sorts every match instead. */
const MAX_MERGED_TAGS = 200;

/** Walks the first group's tags and tests the others. Naming the index makes its absence an error. */
function plan(model: string, conditions: Conditions): { filter: Filter<Row>; hint: string } {
  const { tags: [walked, ...tested] = [], above, below } = conditions;
  const filter: Filter<Row> = { model };
  if (walked) filter.tags = { $in: walked };
  if (above !== undefined || below !== undefined) {
    filter.order = {
      ...(above !== undefined && { $gt: above }),
      ...(below !== undefined && { $lt: below }),
    };
  }
  // As expressions, so that the planner cannot walk a wider group in place of the first.
  const tests: object[] = tested.map((group) => ({
    $gt: [{ $size: { $setIntersection: ['$tags', { $literal: group }] } }, 0],
  }));
  for (const text of textsOf(conditions))
    tests.push({ $gte: [{ $indexOfBytes: ['$text', { $literal: text }] }, 0] });
  if (tests.length > 0) filter.$expr = { $and: tests };
  return { filter, hint: (walked ? BY_TAG : IN_ORDER).name };
}

/** The cursors whose rows, merged, begin with the page. */
export function cursorsOf(
  rows: Collection<Row>,
  model: string,
  query: DocumentQuery,
): FindCursor<Row>[] {
  const cursor = (conditions: Conditions): FindCursor<Row> => {
    const { filter, hint } = plan(model, conditions);
    const { limit, descending } = query;
    return rows.find(filter, {
      hint,
      sort: { order: descending ? -1 : 1 },
      limit,
      batchSize: limit,
    });
  };
  // To MongoDB, a limit of 0 is no limit.
  if (query.limit === 0 || query.tags?.some((group) => group.length === 0)) return [];
  const [walked, ...tested] = query.tags ?? [];
  if (!walked) return [cursor(query)];

  const cursors = [];
  for (let start = 0; start < walked.length; start += MAX_MERGED_TAGS) {
    const some = walked.slice(start, start + MAX_MERGED_TAGS);
    cursors.push(cursor({ ...query, tags: [some, ...tested] }));
  }
  return cursors;
}

export async function findRows(
  rows: Collection<Row>,
  model: string,
  query: DocumentQuery,
): Promise<Row[]> {
  const pages = await Promise.all(cursorsOf(rows, model, query).map((cursor) => cursor.toArray()));
  const sign = query.descending ? -1 : 1;
  return [...new Map(pages.flat().map((row) => [row._id, row])).values()]
    .sort((a, b) => (a.order < b.order ? -sign : sign))
    .slice(0, query.limit);
}

export function countRows(
  rows: Collection<Row>,
  model: string,
  conditions: Conditions,
): Promise<number> {
  const { filter, hint } = plan(model, conditions);
  return rows.countDocuments(filter, { hint });
}

export async function countRowsByTag(
  rows: Collection<Row>,
  model: string,
  prefix: string,
): Promise<Map<string, number>> {
  const range = { $gte: prefix, $lt: pastTagsWith(prefix) };
  const stages = [
    { $match: { model, tags: { $elemMatch: range } } },
    { $project: { tags: { $setUnion: ['$tags'] } } },
    { $unwind: '$tags' },
    { $match: { tags: range } },
    { $group: { _id: '$tags', total: { $sum: 1 } } },
  ];
  const totals = await rows
    .aggregate<{ _id: string; total: number }>(stages, { hint: BY_TAG.name })
    .toArray();
  return new Map(totals.map(({ _id, total }) => [_id, total]));
}
