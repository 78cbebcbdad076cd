import { withDestinationsMapped } from '../rules/check';
import type { Bundle } from './decider';
import type { BundleEvent } from './events';

/** The first events of a copy. `newIds` has one for each destination that it is to have. */
export function copyBundle(
  source: Bundle,
  {
    bundleId,
    name,
    newIds,
  }: { bundleId: number; name: string; newIds: ReadonlyMap<number, number> },
  at: string,
): BundleEvent[] {
  const { id, createdAt, updatedAt, deleted, destinations, codeFiles, ...same } = source;
  const rules = withDestinationsMapped(source.rules, (id) => newIds.get(id));
  const envelope = { at, bundleId };
  return [
    { type: 'BundleCreated', ...envelope, settings: { ...same, name, rules, archived: false } },
    ...destinations.flatMap((destination): BundleEvent[] => {
      const { id, bundleId, createdAt, updatedAt, wokenAt, resumedAt, ...settings } = destination;
      const destinationId = newIds.get(id);
      return destinationId
        ? [{ type: 'DestinationCreated', ...envelope, destinationId, settings }]
        : [];
    }),
    ...codeFiles.map(({ savedAt, ...file }): BundleEvent => ({
      type: 'CodeFileSaved',
      ...envelope,
      file,
    })),
  ];
}
