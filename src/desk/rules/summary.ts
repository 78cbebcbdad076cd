import type { Comparison, Condition, Destination, RulesDocument, Transform } from '../api/types';
import { count } from '../words/format';
import { fieldInWords, OPERATORS, quoted } from '../words/rules';
import { comparesText, matchOf, partsOf, takesNoValue } from './edits';
import { limitsIn, readChoice, type PictureChoice } from './picture-choice';
import { presetOf, REWRITE_PRESETS } from './rewrite-presets';

const TAG_GROUPS = new Map([
  ['gps', 'the GPS position'],
  ['exif', 'all EXIF'],
  ['iim', 'all IIM'],
  ['xmp', 'all XMP'],
]);

const and = (words: string[]): string => new Intl.ListFormat('en-GB').format(words);

/** A tag's address keeps its spelling. */
const capitalised = (line: string): string =>
  line.replace(/^[a-z](?![a-z]*:)/, (first) => first.toUpperCase());

function comparisonInWords({ field, operator, value, ignore_case }: Comparison): string {
  const test = `${fieldInWords(field)} ${OPERATORS[operator]}`;
  if (takesNoValue(operator)) return test;
  if (operator === 'max_length') return `${test} ${String(value)} characters`;
  if (!comparesText(operator)) return `${test} ${String(value)}`;
  // New conditions ignore case, so it is the exception that is worth saying.
  return `${test} ${quoted([value ?? ''].flat())}${ignore_case ? '' : ' (capitals matter)'}`;
}

export function conditionInWords(condition: Condition): string {
  if ('field' in condition) return comparisonInWords(condition);
  return partsOf(condition)
    .map((part) => ('field' in part ? comparisonInWords(part) : `(${conditionInWords(part)})`))
    .join(matchOf(condition) === 'all' ? ' and ' : ' or ');
}

export const starsInWords = (stars: number): string =>
  `${count(stars, 'star')}${stars < 5 ? ' or more' : ''}`;

export function choiceInWords(choice: PictureChoice): string {
  if (typeof choice === 'string') return choice === 'every' ? 'Every picture' : 'No pictures';
  const { athletes, stars } = choice;
  return ['Pictures', athletes && `of ${quoted(athletes)}`, stars && `with ${starsInWords(stars)}`]
    .filter(Boolean)
    .join(' ');
}

export function filterInWords(filter: Condition): string {
  const limits = limitsIn(filter);
  return limits ? choiceInWords(limits) : `Pictures where ${conditionInWords(filter)}`;
}

/** A line for each way in which a picture can be chosen for the destination. */
export function picturesFor(rules: RulesDocument, id: number): string[] {
  const { choice, others } = readChoice(rules, id);
  if (choice === 'every') return [choiceInWords(choice)];
  return [...(choice === 'none' ? [] : [choiceInWords(choice)]), ...others.map(filterInWords)];
}

export function rewriteInWords(rewrite: Transform): string {
  const preset = presetOf(rewrite);
  if (preset) return REWRITE_PRESETS[preset].words;
  const action = actionInWords(rewrite);
  return rewrite.when ? `${action}, only when ${conditionInWords(rewrite.when)}` : action;
}

function actionInWords(rewrite: Transform): string {
  if (rewrite.operation === 'strip') {
    const listed = (tags: string[]): string =>
      and(tags.map((tag) => TAG_GROUPS.get(tag) ?? fieldInWords(tag)));
    const spared = rewrite.except?.length ? `, except ${listed(rewrite.except)}` : '';
    return `Strip ${listed(rewrite.tags)}${spared}`;
  }
  const field = `the ${fieldInWords(rewrite.field)}`;
  const value = 'value' in rewrite ? quoted([rewrite.value].flat()) : '';
  switch (rewrite.operation) {
    case 'replace':
    case 'regex_replace': {
      const sought = 'find' in rewrite ? `“${rewrite.find}”` : `what matches “${rewrite.pattern}”`;
      return rewrite.replacement === ''
        ? `Remove ${sought} from ${field}`
        : `Replace ${sought} with “${rewrite.replacement}” in ${field}`;
    }
    case 'prefix':
      return `Put ${value} before ${field}`;
    case 'suffix':
      return `Put ${value} after ${field}`;
    case 'set':
      return `Set ${field} to ${value}`;
    case 'fill':
      return `Fill in ${field} with ${value} if it is empty`;
    case 'expand_codes':
      return `Replace the codes in ${field}`;
    case 'clear':
      return `Clear ${field}`;
    case 'add':
      return `Add ${value} to ${field}`;
    case 'remove':
      return `Remove ${value} from ${field}`;
    case 'remove_pattern':
      return `Remove items that match “${rewrite.pattern}” from ${field}`;
  }
}

/** The fields that need only be filled in share the first line. */
export function requirementsInWords(requirements: Destination['requirements']): string[] {
  const filled = new Set<string>();
  const others: string[] = [];
  const sort = (condition: Condition): void => {
    if ('all' in condition) condition.all.forEach(sort);
    else if ('field' in condition && condition.operator === 'exists')
      filled.add(fieldInWords(condition.field));
    else others.push(conditionInWords(condition));
  };
  requirements.forEach(sort);
  return [and([...filled]), ...others].filter(Boolean).map(capitalised);
}
