import { useBundles, useDestinations } from '../api/queries';
import type { Bundle, Destination } from '../api/types';
import { count } from '../words/format';

export interface Use {
  bundle: Bundle;
  destination: Destination;
}

/** A recipient's destinations that the user may see, newest first. Nothing while they load. */
export function useUses(recipientId: number): Use[] | undefined {
  const [bundles, destinations] = [useBundles().data, useDestinations().data];
  if (!bundles || !destinations) return undefined;
  return bundles
    .toReversed()
    .flatMap((bundle) =>
      destinations
        .filter((each) => each.recipient_id === recipientId && each.bundle_id === bundle.id)
        .map((destination) => ({ bundle, destination })),
    );
}

export function usesInWords(uses: Use[]): string {
  const bundles = [...new Set(uses.map(({ bundle }) => bundle))];
  const archived = bundles.filter((bundle) => bundle.archived).length;
  if (bundles.length === 0) return 'In no bundle yet';
  return `In ${count(bundles.length, 'bundle')}${archived > 0 ? ` (${archived} archived)` : ''}`;
}
