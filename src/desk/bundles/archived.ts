import type { Bundle } from '../api/types';
import type { Options } from '../ui/fields';

/** Whether it takes uploads. */
export const isOpen = ({ archived }: Bundle): boolean => !archived;

/** For a drop-down that reaches into the past: archived bundles come last, and say so. */
export function bundleOptions(bundles: readonly Bundle[] = []): Options<string> {
  return bundles
    .toSorted((a, b) => Number(a.archived) - Number(b.archived))
    .map(({ id, name, archived }) => [String(id), archived ? `${name} (archived)` : name]);
}
