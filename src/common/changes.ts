import { isDeepStrictEqual } from 'node:util';

/** The entries of `wanted` that are given and differ from `current`, so a repeated command changes nothing. */
export function changesTo<Settings extends object>(
  current: Settings,
  wanted: Partial<Settings>,
): Partial<Settings> {
  const differing = Object.entries(wanted).filter(
    ([key, value]) =>
      value !== undefined && !isDeepStrictEqual(value, current[key as keyof Settings]),
  );
  return Object.fromEntries(differing) as Partial<Settings>;
}

export function isEmpty(changes: object): boolean {
  return Object.keys(changes).length === 0;
}
