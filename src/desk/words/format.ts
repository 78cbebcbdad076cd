export function count(number: number, noun: string): string {
  return `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
}

/** `A, B and C`. */
export function listed(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');
}

export function sentence(text: string): string {
  // A field's name keeps its spelling.
  return /^[a-z]+( |$)/.test(text) ? text.charAt(0).toUpperCase() + text.slice(1) : text;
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

const FIELD_LABELS = new Map([
  ['persons_shown', 'People shown'],
  ['byline', 'Photographer'],
  ['byline_title', "Photographer's title"],
  ['job_id', 'Job ID'],
  ['filename', 'File name'],
]);

/** A tag's address stays as it is. */
export function fieldLabel(name: string): string {
  if (name.includes(':')) return name;
  return FIELD_LABELS.get(name) ?? sentence(name.replaceAll('_', ' '));
}

/** `persons_shown contains "A_B"` as `People shown contains "A_B"`. */
export function ruleInWords(description: string): string {
  return sentence(
    description.replace(/"(?:[^"\\]|\\.)*"|[\w:/-]+/g, (word) =>
      /^[a-z]+(_[a-z]+)+$|^byline$/.test(word) ? fieldLabel(word).toLowerCase() : word,
    ),
  );
}
