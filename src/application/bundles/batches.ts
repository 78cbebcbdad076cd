import { DEFAULT_PAGE_SIZE, type Page, type Paging } from '../../common/paging';

/**
 * The first `limit` items of each bundle. The store cannot limit by group, so this reads the
 * bundles as one list, and reads on for those that a busier bundle crowded out. Each read either
 * reaches the end or fills a bundle.
 */
export async function firstOfEachBundle<Item extends { bundle_id: number }>(
  bundleIds: Iterable<number>,
  { limit = DEFAULT_PAGE_SIZE, cursor }: Paging,
  read: (bundleTags: string[], paging: Paging) => Promise<Page<Item>>,
): Promise<Map<number, Item[]>> {
  const lists = new Map([...bundleIds].map((id): [number, Item[]] => [id, []]));
  for (let from = cursor; ;) {
    const unfilled = [...lists].filter(([, list]) => list.length < limit);
    if (unfilled.length === 0) return lists;
    const { items, nextCursor } = await read(
      unfilled.map(([id]) => `bundle:${id}`),
      { limit: limit * unfilled.length, cursor: from },
    );
    for (const item of items) {
      const list = lists.get(item.bundle_id);
      if (list && list.length < limit) list.push(item);
    }
    if (nextCursor === null) return lists;
    from = nextCursor;
  }
}
