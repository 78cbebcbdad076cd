import type { SqliteFile, Statement } from './file';
import { pastTagsWith, textsOf, type DocumentQuery } from '../document-store';
import { matching, type Filter } from './document-filter';
import { candidatesFor } from './document-text';

type Query = Filter & { limit: number };

interface Hit {
  key: number;
  ord: string;
}

interface Total {
  total: number;
}

export interface DocumentSearch {
  /** The row keys of one page, in order. */
  keys(collection: string, query: DocumentQuery): number[];
  count(collection: string, filter: Omit<DocumentQuery, 'limit'>): number;
  countTags(collection: string, prefix: string): Map<string, number>;
}

/** A text with fewer candidates than this is looked up through them alone. */
const FEW = 500;
/** A text that fills no page within this many pages of rows is not common there. */
const PAGES_TRIED = 5;

export function documentSearch(database: SqliteFile): DocumentSearch {
  // Values are always bound, so there are only as many statements as shapes of query.
  const statements = new Map<string, Statement>();
  function prepared(sql: string): Statement {
    const statement = statements.get(sql) ?? database.prepare(sql);
    statements.set(sql, statement);
    return statement;
  }

  function walk(collection: string, query: Query, skipped = 0): Hit[] {
    const { sql, values } = matching(collection, query);
    const direction = query.descending ? 'DESC' : 'ASC';
    return prepared(
      `SELECT hit.key, hit.ord ${sql} ORDER BY hit.ord ${direction}
       LIMIT CAST(? AS INTEGER) OFFSET CAST(? AS INTEGER)`,
    ).all(...values, query.limit, skipped) as Hit[];
  }

  /** Listing a common text's candidates costs more than finding a page of it, so that comes second. */
  function walkForText(collection: string, query: Query): Hit[] {
    const { among, ...plain } = query;
    if (!among) return walk(collection, plain);
    const stretch = { ...plain, text: undefined, tags: query.tags?.slice(0, 1), limit: 1 };
    const [edge] = walk(collection, stretch, query.limit * PAGES_TRIED);
    const near = walk(collection, before(edge, plain));
    return !edge || near.length === query.limit ? near : walk(collection, query);
  }

  /** Each tag's rows are stored in order, so merging a page of each never sorts a whole tag. */
  function merge(collection: string, query: Query): Hit[] {
    const [walked, ...probed] = query.tags ?? [];
    if (!walked) return walkForText(collection, query);

    let best: Hit[] = [];
    for (const tag of new Set(walked)) {
      const found = walkForText(collection, {
        ...stillOpen(best, query),
        tags: [[tag], ...probed],
      });
      best = bestOf(best, found, query);
    }
    return best;
  }

  function page(collection: string, query: DocumentQuery): Hit[] {
    if (query.tags?.some((group) => group.length === 0)) return [];
    const texts = textsOf(query);
    if (texts.length === 0) return merge(collection, query);
    const among = candidatesFor(texts);
    const rows = prepared(`${among.sql} LIMIT ${FEW}`).all(...among.values) as Pick<Hit, 'key'>[];
    const keys = rows.map(({ key }) => key);
    if (keys.length < FEW) return walk(collection, { ...query, keys });
    return merge(collection, among.byPrefix ? query : { ...query, among });
  }

  return {
    keys: (collection, query) => page(collection, query).map(({ key }) => key),
    countTags(collection, prefix) {
      const totals = prepared(
        'SELECT tag, total FROM tag_counts WHERE collection = ? AND tag >= ? AND tag < ? AND total > 0',
      );
      const rows = totals.all(collection, prefix, pastTagsWith(prefix)) as (Total & {
        tag: string;
      })[];
      return new Map(rows.map(({ tag, total }) => [tag, total]));
    },
    count(collection, filter) {
      const { tags = [], above, below } = filter;
      const [text] = textsOf(filter);
      if (tags.length === 1 && tags[0]?.length === 1 && !text && (above ?? below) === undefined) {
        const total = prepared('SELECT total FROM tag_counts WHERE collection = ? AND tag = ?');
        return (total.get(collection, ...tags[0]) as Total | undefined)?.total ?? 0;
      }
      const { sql, values } = matching(collection, filter);
      const counted = (tags[0]?.length ?? 0) > 1 ? 'DISTINCT hit.key' : '*';
      return (prepared(`SELECT count(${counted}) AS total ${sql}`).get(...values) as Total).total;
    },
  };
}

/** The part of a query that comes before `edge`, which is within its bounds. */
function before(edge: Hit | undefined, query: Query): Query {
  if (!edge) return query;
  return query.descending ? { ...query, above: edge.ord } : { ...query, below: edge.ord };
}

/** Once a page is full, only what comes before its last row can still get onto it. */
function stillOpen(page: Hit[], query: Query): Query {
  return before(page[query.limit - 1], query);
}

function bestOf(page: Hit[], more: Hit[], { descending, limit }: Query): Hit[] {
  const known = new Set(page.map(({ key }) => key));
  const sign = descending ? -1 : 1;
  return more
    .filter(({ key }) => !known.has(key))
    .concat(page)
    .sort((a, b) => (a.ord < b.ord ? -sign : sign))
    .slice(0, limit);
}
