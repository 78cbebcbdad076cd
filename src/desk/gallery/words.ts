import { fileSize } from '../words/format';

// Made once, as making a format costs more than the rest of a card.
const TIME = new Intl.DateTimeFormat('en-GB', { timeStyle: 'short' });
const DAY = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short' });
const DATE = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium' });

/** Always with its day, as the page may stay open past midnight. */
export function dayAndTime(at: string): string {
  const date = new Date(at);
  const day = date.getFullYear() === new Date().getFullYear() ? DAY : DATE;
  return `${day.format(date)}, ${TIME.format(date)}`;
}

export function totalSize(files: { size: number }[]): string {
  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  return bytes < 1e9 ? fileSize(bytes) : `${(bytes / 1e9).toFixed(1)} GB`;
}
