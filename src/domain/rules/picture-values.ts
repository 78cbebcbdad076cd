import type { Reading } from '../fields/types';
import type { Pattern } from './patterns/pattern';
import { Stopwatch } from './patterns/stopwatch';
import { canonical, fold, ignoresAccents, itemsOf, leniencyOf, type Leniency } from './text';
import type { RulesVersion } from './variables';

/** One picture as conditions see it. Each form of a field is made once, however many filters ask. */
export class PictureValues {
  readonly stopwatch = new Stopwatch();
  private readonly forms = new Map<Leniency, Map<string, string[]>>();
  private readonly searches = new Map<string[], Map<Pattern, boolean>>();

  constructor(
    readonly reading: Reading,
    readonly version: RulesVersion = 1,
  ) {}

  /** The field's items that are not empty, ready to compare. */
  items(field: string, leniency: Leniency): string[] {
    const form = remember(this.forms, leniency, () => new Map<string, string[]>());
    return remember(form, field, () =>
      itemsOf(this.reading.metadata[field])
        .map(canonical)
        .filter(Boolean)
        .map((item) => fold(item, leniency)),
    );
  }

  /** Answers are kept, so that a filter which the stopwatch interrupted does not start from nothing. */
  has(field: string, pattern: Pattern, leniency: Leniency): boolean {
    const plain = ignoresAccents(leniency);
    if (!this.items(field, leniencyOf(true, plain)).some((item) => pattern.mayBeIn(item))) {
      return false;
    }
    const items = this.items(field, leniencyOf(false, plain));
    const answers = remember(this.searches, items, () => new Map<Pattern, boolean>());
    return remember(answers, pattern, () =>
      this.stopwatch.time(pattern, items, () => items.some((item) => pattern.isIn(item))),
    );
  }
}

export function remember<Key, Value>(
  cache: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = make()));
  return value;
}
