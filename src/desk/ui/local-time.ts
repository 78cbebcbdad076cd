import { blame } from '../api/problem';

/** Stands for a time that is typed in part, which a browser reports as an empty one. */
export const UNFINISHED = 'unfinished';

/** As a `datetime-local` input takes it, in this device's zone. */
export function localTimeOf(at: string | null | undefined): string {
  if (!at) return '';
  const moment = new Date(at);
  const shifted = new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000);
  return shifted.toISOString().slice(0, 16);
}

/** For the API's key `path`. Half a time is refused, as it would be saved as none. */
export function zonedTimeFrom(local: string | undefined, path: string): string | null | undefined {
  if (local === undefined) return undefined;
  if (local === '') return null;
  const moment = new Date(local);
  if (/^[12]\d{3}-/.test(local) && !Number.isNaN(moment.getTime())) return moment.toISOString();
  throw blame(path, new Error('Give both the day and the time, or clear it'));
}

export const hasPassed = (local: string): boolean => Date.parse(local) <= Date.now();
