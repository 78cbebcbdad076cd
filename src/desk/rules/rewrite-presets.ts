import type { RulesDocument, Transform } from '../api/types';
import { withTransforms } from './edits';
import { isSameJson } from './json';

const [OPEN, CLOSE, PLAIN] = [String.raw`[(\[]`, String.raw`[)\]]`, String.raw`[^()\[\]]`];
const NOUN = '(?:photo(?:graph)?|picture|pic|image|foto)s?';
/** `Photo by`, `Foto:`, AFP's `Photo credit should read`, ZUMA's `Credit Image:` and `AP Photo/`. */
const LEAD = String.raw`(?:${NOUN}(?:\s+(?:by|credit)\b|\s*[:©])|credit(?:\s+image)?\s*:|AP\s+photo\s*/)`;
const nesting = (inner: string): string => `(?:${PLAIN}|${OPEN}${inner}${CLOSE})*`;
/** One whose last bracket was forgotten is taken only near the end, lest it swallow the caption. */
const REST = String.raw`(?:${nesting(nesting(`${PLAIN}*`))}${CLOSE}|[^()\[\]\n]{0,60}\Z)`;
const CREDIT = String.raw`${OPEN}\s*${LEAD}${REST}`;

const removing = (pattern: string): Transform => ({
  field: 'caption',
  operation: 'regex_replace',
  pattern,
  replacement: '',
});

/**
 * A preset writes the first of its `forms`, and is read back from any. Stored rules hold them,
 * so a better form goes in front and the old ones stay.
 */
export const REWRITE_PRESETS = {
  removesCredit: {
    words: 'Remove “(Photo by …)” from the caption',
    forms: [
      // The space before it goes too, or at the start of a caption the space after it.
      removing(String.raw`(?i)\A\s*${CREDIT}\s*|(?<!\s)\s*${CREDIT}`),
      removing(String.raw`\s*\(Photo by [^)]+\)`),
    ],
  },
  removesGps: {
    words: 'Remove GPS and serial numbers',
    forms: [
      { operation: 'strip', tags: ['gps', 'serial_numbers'] },
      { operation: 'strip', tags: ['serial_numbers', 'gps'] },
    ],
  },
} satisfies Record<string, { words: string; forms: [Transform, ...Transform[]] }>;

export type RewritePreset = keyof typeof REWRITE_PRESETS;

export const PRESET_NAMES = Object.keys(REWRITE_PRESETS) as RewritePreset[];

export function presetOf(rewrite: Transform): RewritePreset | undefined {
  return PRESET_NAMES.find((name) =>
    REWRITE_PRESETS[name].forms.some((form) => isSameJson(form, rewrite)),
  );
}

function rewritesFor(rules: RulesDocument, id: number): Transform[] {
  return rules.destination_transforms?.[id] ?? [];
}

export function otherRewrites(rules: RulesDocument, id: number): Transform[] {
  return rewritesFor(rules, id).filter((rewrite) => !presetOf(rewrite));
}

export function hasPreset(rules: RulesDocument, id: number, name: RewritePreset): boolean {
  return rewritesFor(rules, id).some((rewrite) => presetOf(rewrite) === name);
}

/** A preset runs last, so that no other rewrite brings back what it has removed. */
export function withPreset(
  rules: RulesDocument,
  id: number,
  name: RewritePreset,
  isWanted: boolean,
): RulesDocument {
  if (hasPreset(rules, id, name) === isWanted) return rules;
  const others = rewritesFor(rules, id).filter((rewrite) => presetOf(rewrite) !== name);
  const added = isWanted ? [REWRITE_PRESETS[name].forms[0]] : [];
  return withTransforms(rules, String(id), [...others, ...added]);
}
