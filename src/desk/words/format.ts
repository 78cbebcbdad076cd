export { fieldLabel, listed, ruleInWords, sentence } from '../../domain/rules/wording';

export function count(number: number, noun: string): string {
  return `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
}

/** The time of day, after the date unless that is today. */
export function clock(at: string | number, withSeconds = false): string {
  const date = new Date(at);
  const time = date.toTimeString().slice(0, withSeconds ? 8 : 5);
  if (date.toDateString() === new Date().toDateString()) return time;
  const year = date.getFullYear() === new Date().getFullYear() ? undefined : 'numeric';
  return `${date.toLocaleDateString('en-GB', { day: 'numeric', month: 'short', year })}, ${time}`;
}

/** `at 18:30`, or `on 3 Mar at 18:30`. */
export function atClock(at: string): string {
  const [first, time] = clock(at).split(', ');
  return time ? `on ${first} at ${time}` : `at ${first}`;
}

export function duration(ms: number): string {
  if (ms < 9950) return `${(Math.max(ms, 0) / 1000).toFixed(1)} s`;
  if (ms < 90_000) return `${Math.round(ms / 1000)} s`;
  if (ms < 5_400_000) return `${Math.round(ms / 60_000)} min`;
  if (ms < 172_800_000) return `${Math.round(ms / 3_600_000)} h`;
  return `${Math.round(ms / 86_400_000)} days`;
}

export function ago(at: string, now: number): string {
  const ms = now - Date.parse(at);
  return ms < 10_000 ? 'just now' : `${duration(ms)} ago`;
}

export function fileSize(bytes: number): string {
  return bytes < 1e6 ? `${Math.ceil(bytes / 1000)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

export function asText(value: string | string[] | null | undefined): string {
  return [value ?? []].flat().join(', ');
}
