import type { Cause } from '../api/types';

/** The link to a destination's page that mends a failure of this cause. */
export function settingsLink(
  bundleId: number,
  destinationId: number,
  cause: Cause | null,
): { href: string; words: string } {
  const href = `/bundles/${bundleId}/destinations/${destinationId}`;
  if (cause === 'too_large') return { href: `${href}?open=size`, words: 'Set a smaller size' };
  if (cause === 'size_too_small') return { href: `${href}?open=size`, words: 'Set a larger size' };
  return { href, words: cause === 'gallery_expired' ? 'Change its end' : 'Check settings' };
}
