import { momentOf, searchWith, withSearch } from '../board/address';

export const PERIODS = { this: 'This month', last: 'Last month', all: 'All time' };
export type Period = keyof typeof PERIODS;

/** What narrows the list, by its name in the address. */
type Name = 'recipient' | 'destination' | 'bundle' | 'photographer' | 'period' | 'from' | 'to';
export type Choices = Partial<Record<Name, string | number | null>>;

export interface Chosen {
  recipient?: number;
  destination?: number;
  bundle?: number;
  photographer?: number;
  /** Nothing where the user gave days of their own. */
  period?: Period;
  /** Days in the user's time zone, or empty for no limit. */
  from: string;
  to: string;
}

export const deliveriesHref = (choices: Choices, search = ''): string =>
  withSearch('/deliveries', searchWith(choices, search));

function dayOf(date: Date): string {
  const parts = [date.getFullYear(), date.getMonth() + 1, date.getDate()];
  return parts.map((part) => String(part).padStart(2, '0')).join('-');
}

function daysOf(period: Period, today: Date): Pick<Chosen, 'from' | 'to'> {
  if (period === 'all') return { from: '', to: '' };
  const [year, month] = [today.getFullYear(), today.getMonth() - (period === 'last' ? 1 : 0)];
  // Day 0 of a month is the last of the one before.
  return { from: dayOf(new Date(year, month, 1)), to: dayOf(new Date(year, month + 1, 0)) };
}

/** What makes no sense in an address is left out. Without days, it means this month. */
export function chosenIn(search: string, today = new Date()): Chosen {
  const parameters = new URLSearchParams(search);
  const text = (name: Name): string => parameters.get(name) ?? '';
  const id = (name: Name): number | undefined =>
    /^[1-9]\d{0,8}$/.test(text(name)) ? Number(text(name)) : undefined;
  const period = Object.hasOwn(PERIODS, text('period')) ? (text('period') as Period) : 'this';
  const days = { from: text('from'), to: text('to') };
  return {
    recipient: id('recipient'),
    destination: id('recipient') ? undefined : id('destination'),
    bundle: id('bundle'),
    photographer: id('photographer'),
    ...(days.from || days.to ? days : { period, ...daysOf(period, today) }),
  };
}

/** The API's filter for these choices, as a query string. */
export function queryOf(chosen: Chosen, more: Record<string, string | number> = {}): string {
  return searchWith({
    recipient_id: chosen.recipient,
    destination_id: chosen.destination,
    bundle_id: chosen.bundle,
    user_id: chosen.photographer,
    since: momentOf(chosen.from, '00:00:00.000'),
    until: momentOf(chosen.to, '23:59:59.999'),
    ...more,
  });
}
