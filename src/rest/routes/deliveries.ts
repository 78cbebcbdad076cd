import {
  csvFilterSchema,
  deliveryFilterSchema,
  deliverySchema,
  deliveryTotalsSchema,
  reportFilterSchema,
} from '../../domain/reports/schemas';
import { fileOperation, listOperation, operation } from '../operation';

export const deliveryOperations = [
  listOperation({
    name: 'deliveries',
    method: 'get',
    path: '/api/deliveries',
    summary: 'List what has arrived',
    description:
      'Newest first: one row for each picture and destination, however often it was sent.',
    query: deliveryFilterSchema,
    answer: deliverySchema,
    handle: ({ app, actor, query }) => app.queries.reports.list(actor, query),
  }),
  operation({
    name: 'deliveryTotals',
    method: 'get',
    path: '/api/deliveries/totals',
    summary: 'Count what has arrived',
    query: reportFilterSchema,
    answer: deliveryTotalsSchema,
    handle: ({ app, actor, query }) => app.queries.reports.totals(actor, query),
  }),
  fileOperation('text/csv', {
    name: 'deliveriesCsv',
    method: 'get',
    path: '/api/deliveries.csv',
    summary: 'Download all that has arrived, for a spreadsheet',
    query: csvFilterSchema,
    handle: ({ app, actor, query }) => app.queries.reports.csv(actor, query),
  }),
];
