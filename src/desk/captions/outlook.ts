import type { Forecast } from '../api/types';
import { listed } from '../words/format';
import { copyInWords } from '../words/outlets';
import { holdInWords } from '../words/reasons';
import type { Wording } from '../words/statuses';

export interface Line extends Wording {
  /** The field to go to. */
  field?: string;
}

type Need = Pick<Forecast, 'destination_name' | 'missing_fields'>;

/** By field, the agencies that need it. */
export function needsOf(destinations: Need[]): Record<string, string[]> {
  const needs: Record<string, string[]> = {};
  for (const { destination_name, missing_fields } of destinations)
    for (const field of missing_fields) (needs[field] ??= []).push(destination_name);
  return needs;
}

function obstacleOf(forecast: Forecast): Line {
  const { destination_name: name, outcome, reason, missing_fields, other_requirements } = forecast;
  if (outcome === 'failed') return { tone: 'bad', words: `${name}: ${reason ?? 'it would fail'}` };
  const isUnmet = missing_fields.length + other_requirements.length > 0;
  return {
    tone: 'held',
    words: isUnmet ? holdInWords(name, forecast) : `Held back from ${name}: ${reason ?? ''}`,
    field: missing_fields[0],
  };
}

/** A phone has room for few lines above Send. */
const LONGEST_SUBJECT = 60;

/** For an agency that gets it smaller, later or by mail. */
function copyLineOf(forecast: Forecast): Line[] {
  const { size, time, subject } = copyInWords(forecast);
  const letters = Array.from(subject);
  const cut = letters.length > LONGEST_SUBJECT ? '…' : '';
  const parts = [
    size,
    time,
    subject && `subject “${letters.slice(0, LONGEST_SUBJECT).join('')}${cut}”`,
  ];
  const words = parts.filter(Boolean).join(', ');
  return words ? [{ tone: 'busy', words: `${forecast.destination_name}: ${words}` }] : [];
}

/** Who will get the picture, what any agency still needs, and who will not get it. */
export function linesOf(destinations: Forecast[]): Line[] {
  const open = destinations.filter(({ cancelled }) => !cancelled);
  const namesOf = (some: Forecast[]): string => listed(some.map((each) => each.destination_name));
  const sent = open.filter(({ outcome }) => outcome === 'send');
  const going = namesOf(sent);
  const stuck = open.filter(({ outcome }) => outcome === 'held' || outcome === 'failed');
  const passed = namesOf(open.filter(({ outcome }) => outcome === 'not_matched'));
  const cancelled = namesOf(destinations.filter((each) => each.cancelled));
  const lines: Line[] = [...stuck.map(obstacleOf), ...sent.flatMap(copyLineOf)];
  if (going) lines.unshift({ tone: 'good', words: `Goes to ${going}` });
  if (lines.length === 0) lines.push({ tone: 'astray', words: 'No agency would get it' });
  if (passed) lines.push({ tone: 'off', words: `Not for ${passed}` });
  if (cancelled) lines.push({ tone: 'off', words: `Cancelled for ${cancelled}` });
  return lines;
}
