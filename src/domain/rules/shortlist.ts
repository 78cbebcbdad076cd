import { fieldsOf, valuesOf } from './comparisons';
import { Pattern } from './patterns/pattern';
import { remember, type PictureValues } from './picture-values';
import type { Comparison, Condition } from './schema';
import { canonical, fold } from './text';

/** Text in a field, with case and accents folded away. */
interface Clue {
  field: string;
  text: string;
}

const KEY_LENGTH = 3;
const LOOSE = 'case and accents';
const NAMING_OPERATORS = ['contains', 'equals', 'starts_with', 'ends_with', 'in'];

/**
 * Finds the few conditions among thousands that a picture could meet or nearly meet. Each is filed
 * under three letters that it needs, so the work grows with the picture's text and not with the rules.
 */
export class Shortlist {
  private readonly always: number[] = [];
  private readonly filed = new Map<string, Map<string, number[]>>();

  constructor(conditions: (Condition | undefined)[]) {
    conditions.forEach((condition, position) => {
      const clues = condition && cluesOf(condition);
      if (!clues) this.always.push(position);
      else for (const clue of clues) this.file(clue, position);
    });
  }

  /** Positions in ascending order. Every other condition is false, whatever it overlooks. */
  candidatesFor(picture: PictureValues): number[] {
    const found = new Set(this.always);
    for (const [field, byKey] of this.filed) {
      const keys =
        picture.reading.unreadable[field] === undefined
          ? new Set(picture.items(field, LOOSE).flatMap(keysIn))
          : byKey.keys();
      for (const key of keys) byKey.get(key)?.forEach((position) => found.add(position));
    }
    return [...found].sort((a, b) => a - b);
  }

  private file({ field, text }: Clue, position: number): void {
    const byKey = remember(this.filed, field, () => new Map<string, number[]>());
    const load = (key: string): number => byKey.get(key)?.length ?? 0;
    const rarest = keysIn(text).reduce((best, key) => (load(key) <= load(best) ? key : best));
    remember(byKey, rarest, (): number[] => []).push(position);
  }
}

function keysIn(text: string): string[] {
  const keys: string[] = [];
  for (let end = KEY_LENGTH; end <= text.length; end++)
    keys.push(text.slice(end - KEY_LENGTH, end));
  return keys;
}

/** Clues of which a picture needs at least one to meet the condition, if there are any such. */
function cluesOf(condition: Condition): Clue[] | undefined {
  if ('all' in condition) return condition.all.map(cluesOf).find(Boolean);
  if ('any' in condition) {
    const parts = condition.any.map(cluesOf);
    return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
  }
  const texts = neededTexts(condition);
  return texts.every((text) => text.length >= KEY_LENGTH)
    ? texts.map((text) => ({ field: condition.field, text }))
    : undefined;
}

function neededTexts(comparison: Comparison): readonly string[] {
  if (comparison.operator === 'regex') return new Pattern(String(comparison.value), LOOSE).clues;
  if (!NAMING_OPERATORS.includes(comparison.operator) || fieldsOf(comparison).length > 1)
    return [''];
  return valuesOf(comparison).map((value) => fold(canonical(value), LOOSE));
}
