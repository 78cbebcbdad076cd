import { isLiveGallery } from '../../domain/destinations/decider';
import type { Galleries } from '../../files/galleries';
import type { BundleDirectory } from '../log/bundle-directory';

/** Removes the files of galleries that were deleted, or had expired by `cutoff`. An empty one keeps those. */
export async function removeOldGalleries(
  { galleries, directory }: { galleries: Galleries; directory: BundleDirectory },
  cutoff: string,
): Promise<void> {
  // In this order, so that a gallery made meanwhile is known.
  const ids = await galleries.ids();
  const { destinations } = await directory.current();
  for (const id of ids)
    if (!isLiveGallery(destinations.get(id), cutoff)) await galleries.remove(id);
}
