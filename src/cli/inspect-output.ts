import type { FieldValue, Inspection } from '../domain/fields/types';

export interface Report extends Inspection {
  file: string;
}

type Row = [label: string, value: FieldValue];

const WIDEST_LABEL = 44;
/** What moves a terminal's cursor, or turns the direction of the text after it. */
const CONTROLS = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;
const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function escaped(line: string): string {
  return line.replace(
    CONTROLS,
    (control) =>
      SHORT_ESCAPES[control] ?? `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** JSON itself escapes only the first 32 control characters. */
export function asJson(reports: readonly Report[]): string {
  return JSON.stringify(reports, null, 2).split('\n').map(escaped).join('\n');
}

/** The findings come last, where the eye is when the output stops. */
export function asText({ file, metadata, unreadable, tags, findings }: Report): string {
  const unknown = Object.keys(unreadable).join(', ');
  const groups = [...new Set(tags.map(({ group }) => group))];
  const lines = [
    file,
    ...section('Fields', Object.entries(metadata)),
    ...section('Unreadable', unknown ? [['fields', unknown]] : []),
    ...groups.flatMap((group) =>
      section(group, tags.filter((tag) => tag.group === group).map(rowOf)),
    ),
    ...section(
      'Findings',
      findings.map(({ severity, message }) => [severity, message]),
    ),
    ...(findings.length === 0 ? ['', '  No findings.'] : []),
  ];
  return lines.map(escaped).join('\n');
}

/** A tag goes by its address, which can be pasted into a rule. */
function rowOf({ group, name, address, value }: Inspection['tags'][number]): Row {
  if (address === null) return [name, value];
  return [group === 'IIM' ? `${address} ${name}` : `${group.toLowerCase()}:${name}`, value];
}

/** Each item of a list has a line of its own, as an item may hold any separator. */
function section(title: string, rows: Row[]): string[] {
  if (rows.length === 0) return [];
  const longest = rows.reduce((most, [label]) => Math.max(most, label.length), 0);
  const width = Math.min(WIDEST_LABEL, longest);
  const lines = rows.flatMap(([label, value]) =>
    [value].flat().map((item, at) => `    ${(at ? '' : label).padEnd(width)}  ${item}`.trimEnd()),
  );
  return ['', `  ${title}`, ...lines];
}
