import type { JobFilter } from '../live/filter';

/** What narrows the board, by its name in the address. `view` is there too, and narrows nothing. */
export const FILTERS = [
  'q',
  'status',
  'bundle',
  'agency',
  'photographer',
  'from',
  'to',
  'trouble',
] as const;
export type Choices = Partial<Record<(typeof FILTERS)[number] | 'view', string | number | null>>;

export const PAGE_SIZE = 50;

/** `atAgency` takes the place of `filter` when an agency is chosen. */
export const STATUSES: { key: string; label: string; filter: JobFilter; atAgency?: JobFilter }[] = [
  { key: '', label: 'Any status', filter: {} },
  { key: 'review', label: 'In review', filter: { trouble: 'in_review' } },
  { key: 'not_delivered', label: 'Not delivered', filter: { trouble: 'not_delivered' } },
  {
    key: 'waiting',
    label: 'On the way',
    filter: { trouble: 'under_way' },
    atAgency: { delivery: 'waiting' },
  },
  {
    key: 'scheduled',
    label: 'Under embargo',
    filter: { trouble: 'scheduled' },
    atAgency: { delivery: 'scheduled' },
  },
  {
    key: 'delivered',
    label: 'Delivered',
    filter: { status: 'completed' },
    atAgency: { delivery: 'arrived' },
  },
  { key: 'failed', label: 'Failed', filter: { delivery: 'failed' } },
  { key: 'held', label: 'Held back', filter: { delivery: 'held' } },
  { key: 'unrouted', label: 'Sent nowhere', filter: { status: 'unrouted' } },
  {
    key: 'cancelled',
    label: 'Cancelled',
    filter: { status: 'cancelled' },
    atAgency: { delivery: 'cancelled' },
  },
];

/** What makes no sense in an address is left out. */
export function filterOf(search: string): JobFilter {
  const parameters = new URLSearchParams(search);
  const text = (name: keyof Choices): string => parameters.get(name) ?? '';
  const ids = (name: keyof Choices): number[] =>
    text(name)
      .split(',')
      .flatMap((each) => (/^[1-9]\d{0,8}$/.test(each) ? Number(each) : []));
  const destinationIds = ids('agency').length > 0 ? ids('agency') : undefined;
  const status = STATUSES.find(({ key }) => key === text('status'));
  return {
    ...((destinationIds && status?.atAgency) ?? status?.filter),
    ...(text('trouble') && { trouble: text('trouble') }),
    bundleId: ids('bundle')[0],
    destinationIds,
    userId: ids('photographer')[0],
    since: momentOf(text('from'), '00:00:00.000'),
    until: momentOf(text('to'), '23:59:59.999'),
    search: text('q') || undefined,
  };
}

/** In the user's time zone, which is how a time without an offset is read. */
export function momentOf(day: string, time: string): string | undefined {
  const moment = new Date(`${day}T${time}`);
  return /^[12]\d{3}-\d\d-\d\d$/.test(day) && !Number.isNaN(moment.getTime())
    ? moment.toISOString()
    : undefined;
}

/** A query string with these choices made, on top of those in `search`. An empty one is taken out. */
export function searchWith(
  choices: Record<string, string | number | null | undefined>,
  search = '',
): string {
  const parameters = new URLSearchParams(search);
  for (const [name, value] of Object.entries(choices)) {
    if (value) parameters.set(name, String(value));
    else parameters.delete(name);
  }
  return parameters.toString().replaceAll('%2C', ',');
}

export const boardHref = (choices: Choices, search = ''): string =>
  withSearch('/', searchWith(choices, search));

/** Exactly what a count counted: of the other choices, only the bundle and the view are kept. */
export function countHref(choices: Choices, search: string): string {
  const parameters = new URLSearchParams(search);
  return boardHref({ bundle: parameters.get('bundle'), view: parameters.get('view'), ...choices });
}

/** A picture carries the board's filters along, for next, previous and the way back. */
export const pictureHref = (jobId: string, search: string): string =>
  withSearch(`/pictures/${jobId}`, search);

export const withSearch = (path: string, search: string): string =>
  search ? `${path}?${search}` : path;
