import { describeField } from '../fields/fields';
import type { Metadata } from '../fields/types';
import { DATE_VARIABLES } from './date-variables';
import { itemsOf } from './text';

export const BRACES = /\{([^{}]+)\}/g;

/** Version 2 of a rules document, and an edit, also take Photo Mechanic's forms. */
export type RulesVersion = 1 | 2;

interface Variable {
  field: string;
  /** Runs on the field's text. */
  convert?: (text: string) => string;
}

const OTHER_NAMES = new Map<string, Variable>([
  ['photog', { field: 'byline' }],
  ['serial', { field: 'camera_serial' }],
  ['filenamebase', { field: 'filename', convert: (name) => name.replace(/\.[^.]*$/, '') }],
  ...[...DATE_VARIABLES].map(
    ([name, convert]) => [name, { field: 'date_created', convert }] as const,
  ),
]);

const CASES: Record<string, (text: string) => string> = {
  UC: (text) => text.toUpperCase(),
  lc: (text) => text.toLowerCase(),
  PC: (text) =>
    text
      .toLowerCase()
      .replace(/(?<![\p{L}\p{M}\p{N}])(?<!\p{L}{2}['’])\p{L}/gu, (letter) => letter.toUpperCase()),
};

function variableNamed(name: string, version: RulesVersion): Variable | undefined {
  const isField = (text: string) => !('problem' in describeField(text));
  if (isField(name)) return { field: name };
  if (version === 1) return undefined;
  const [, base, letters, index, count] =
    /^(.+):(?:(UC|lc|PC)|(-?\d+)(?:,(-?\d+))?)$/.exec(name) ?? [];
  const inner = base === undefined ? undefined : variableNamed(base, version);
  if (!inner) return OTHER_NAMES.get(name);
  const then = CASES[letters ?? ''] ?? ((text: string) => cut(text, Number(index), count));
  return { field: inner.field, convert: (text) => then(inner.convert?.(text) ?? text) };
}

/** A negative index counts from the end, and a negative count takes that many off the end. */
function cut(text: string, index: number, count: string | undefined): string {
  const characters = Array.from(text.normalize('NFC')).slice(index);
  return characters.slice(0, count === undefined ? undefined : Number(count)).join('');
}

function textOf({ field, convert }: Variable, metadata: Metadata): string {
  const text = itemsOf(metadata[field]).join(', ');
  return convert?.(text) ?? text;
}

function namedIn(value: string, version: RulesVersion): (Variable & { braces: string })[] {
  if (!value.includes('{')) return [];
  return Array.from(value.matchAll(BRACES)).flatMap(([braces, name = '']) => {
    const variable = variableNamed(name, version);
    return variable ? { ...variable, braces } : [];
  });
}

/** The fields and addresses that `value` draws on in braces. Other braces are text. */
export function variablesIn(value: string, version: RulesVersion = 1): string[] {
  return namedIn(value, version).map(({ field }) => field);
}

/** Each as it is written, with its braces. */
export function emptyVariablesIn(value: string, metadata: Metadata): string[] {
  return namedIn(value, 2)
    .filter((variable) => textOf(variable, metadata) === '')
    .map(({ braces }) => braces);
}

/** An absent field gives nothing, and a list its items with commas between them. */
export function fillText(value: string, metadata: Metadata, version: RulesVersion = 1): string {
  return value.replace(BRACES, (braces, name: string) => {
    const variable = variableNamed(name, version);
    return variable ? textOf(variable, metadata) : braces;
  });
}

/** As `fillText`, but a value that is only a variable gives each item of that field. */
export function fillItems(value: string, metadata: Metadata, version: RulesVersion = 1): string[] {
  const [only] = namedIn(value, version);
  if (only?.braces !== value) return [fillText(value, metadata, version)];
  return itemsOf(metadata[only.field]).map((item) => only.convert?.(item) ?? item);
}
