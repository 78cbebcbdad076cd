import { withDestinationsMapped } from '../rules/check';
import type { GallerySettings } from '../destinations/events';
import type { Bundle } from './decider';
import type { BundleEvent } from './events';

/** The first events of a copy. `newIds` has one for each destination that it is to have. */
export function copyBundle(
  source: Bundle,
  {
    bundleId,
    name,
    newIds,
    newLink,
  }: {
    bundleId: number;
    name: string;
    newIds: ReadonlyMap<number, number>;
    newLink: (old: GallerySettings) => Pick<GallerySettings, 'linkId' | 'savedAtUrl'>;
  },
  at: string,
): BundleEvent[] {
  const { id, createdAt, updatedAt, deleted, destinations, codeFiles, ...same } = source;
  const rules = withDestinationsMapped(source.rules, (id) => newIds.get(id));
  const envelope = { at, bundleId };
  return [
    { type: 'BundleCreated', ...envelope, settings: { ...same, name, rules, archived: false } },
    ...destinations.flatMap((destination): BundleEvent[] => {
      const { id, bundleId, createdAt, updatedAt, wokenAt, resumedAt, ...kept } = destination;
      // A time that was right for one match is wrong for the next.
      const settings = {
        ...(kept.type === 'gallery' ? { ...kept, ...newLink(kept), expiresAt: null } : kept),
        notBefore: null,
      };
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
