import type { Readable } from 'node:stream';
import { arrivalsModel } from '../../../projections/folds/arrivals';
import { destinationRecordsModel } from '../../../projections/folds/destination-records';
import type { Filter, ReadModels } from '../../../projections/read-models';
import { notFound } from '../../common/errors';
import { cursorOfOrder, DEFAULT_PAGE_SIZE, mapPage, type Page } from '../../common/paging';
import { parseInput } from '../../common/schema';
import {
  csvFilterSchema,
  deliveryFilterSchema,
  reportFilterSchema,
  type DeliveryTotals,
  type DeliveryView,
  type ReportFilter,
} from '../../domain/reports/schemas';
import type { Actor } from '../../domain/users/actor';
import type { BundleQueries } from '../bundles/queries';
import type { RecipientQueries } from '../recipients/queries';
import { csvOf } from './csv';
import { rowsOf, type Row } from './rows';

const READ_AT_ONCE = 250;

/** What has arrived: one row for each picture and destination, newest first. */
export class ReportQueries {
  constructor(
    private readonly readModels: ReadModels,
    private readonly bundles: BundleQueries,
    private readonly recipients: RecipientQueries,
  ) {}

  async list(actor: Actor, input: unknown): Promise<Page<DeliveryView>> {
    return mapPage(
      await this.listWithCursors(actor, input),
      ({ cursor: _cursor, ...view }) => view,
    );
  }

  /** A row's place follows from its first arrival, of which the row says too little. */
  async listWithCursors(
    actor: Actor,
    input: unknown,
  ): Promise<Page<DeliveryView & { cursor: string }>> {
    const { limit = DEFAULT_PAGE_SIZE, cursor, ...given } = parseInput(deliveryFilterSchema, input);
    const rows: Row[] = [];
    for await (const row of this.#rows(await this.#filterOf(actor, given), given, cursor))
      if (rows.push(row) > limit) break;
    const items = rows
      .slice(0, limit)
      .map(({ view, order }) => ({ ...view, cursor: cursorOfOrder(order) }));
    return { items, nextCursor: rows.length > limit ? (items.at(-1)?.cursor ?? null) : null };
  }

  async totals(actor: Actor, input: unknown): Promise<DeliveryTotals> {
    const given = parseInput(reportFilterSchema, input);
    const totals = new Map<string, DeliveryTotals['destinations'][number]>();
    for await (const { view } of this.#rows(await this.#filterOf(actor, given), given)) {
      const { bundle_id, destination_id, destination_name, recipient_id } = view;
      const key = `${destination_id} ${recipient_id ?? ''}`;
      const { count = 0, withdrawn = 0 } = totals.get(key) ?? {};
      totals.set(key, {
        ...{ bundle_id, destination_id, destination_name, recipient_id },
        ...{ count: count + 1, withdrawn: withdrawn + Number(view.withdrawn) },
      });
    }
    const destinations = [...totals.values()].sort((a, b) => a.destination_id - b.destination_id);
    const sum = (key: 'count' | 'withdrawn') =>
      destinations.reduce((all, each) => all + each[key], 0);
    return { count: sum('count'), withdrawn: sum('withdrawn'), destinations };
  }

  /** Rejects before the first byte where the filter is wrong. */
  async csv(actor: Actor, input: unknown): Promise<{ body: Readable; filename: string }> {
    const { separator = 'comma', ...given } = parseInput(csvFilterSchema, input);
    const rows = this.#rows(await this.#filterOf(actor, given), given);
    return { body: csvOf(rows, separator), filename: 'deliveries.csv' };
  }

  async #filterOf(actor: Actor, given: ReportFilter): Promise<Filter> {
    const { bundle_id, destination_id: id, recipient_id, since, until } = given;
    const scope = await this.bundles.scope(actor, bundle_id);
    if (recipient_id !== undefined) {
      await this.recipients.get(actor, recipient_id);
      scope.unshift([`recipient:${recipient_id}`]);
    }
    if (id !== undefined) {
      const [record] = await this.readModels.get(destinationRecordsModel, [id]);
      if (!record || !(await this.bundles.showsJobs(actor, record.bundleId)))
        throw notFound('Destination', id);
    }
    const inScope =
      scope.length > 0
        ? await this.readModels.ids(destinationRecordsModel, { tags: scope })
        : undefined;
    const ids =
      id === undefined ? inScope : [String(id)].filter((each) => inScope?.includes(each) ?? true);
    await this.readModels.caughtUp();
    return {
      tags: ids ? [ids.map((each) => `destination:${each}`)] : [],
      above: since,
      below: until && `${until}~`,
      descending: true,
    };
  }

  async *#rows(
    filter: Filter,
    { user_id, recipient_id }: ReportFilter,
    from?: string,
  ): AsyncGenerator<Row> {
    for (let cursor = from; ;) {
      const page = await this.readModels.page(arrivalsModel, filter, {
        limit: READ_AT_ONCE,
        cursor,
      });
      yield* (await rowsOf(this.readModels, page.items)).filter(
        ({ view, userId }) =>
          userId === (user_id ?? userId) &&
          view.recipient_id === (recipient_id ?? view.recipient_id),
      );
      if (page.nextCursor === null) return;
      cursor = page.nextCursor;
    }
  }
}
