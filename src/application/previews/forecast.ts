import { messageOf } from '../../common/errors';
import type { Bundle } from '../../domain/bundles/decider';
import { checkForDestination, type Reader } from '../../domain/deliveries/destination-check';
import type { Destination } from '../../domain/destinations/decider';
import type { Reading } from '../../domain/fields/types';
import type { Route } from '../../domain/jobs/events';
import { routeIn, withUploadFields } from '../../domain/jobs/routing';
import type { Forecast, PreviewView } from '../../domain/previews/schemas';
import { unmetView } from '../../domain/rules/requirements';
import { addressesIn, filtersFor } from '../../domain/rules/route';
import { toEdits } from '../../domain/rules/transforms';
import type { PreviewSource } from './sources';

/** The workflow's steps, by the workflow's own functions, with nothing recorded or sent. */
export async function forecast(
  bundle: Bundle,
  source: PreviewSource,
  upload: { filename: string; uploader: string },
): Promise<PreviewView> {
  const named =
    (read: Reader): Reader =>
    async (addresses) =>
      withUploadFields(await read(addresses), upload);
  const original = named(source.read);
  const reading = await original(addressesIn(bundle.rules));
  const routing = routeIn(bundle, reading);
  const warnings = new Set([...reading.warnings, ...routing.warnings]);

  async function along(
    route: Route,
    destination: Destination,
    fields: Reading,
  ): Promise<Partial<Forecast>> {
    if (route.heldBecause !== undefined) return { outcome: 'held', reason: route.heldBecause };
    try {
      return await source.withCopy(toEdits(route.transforms, fields), async (rewrite, read) => {
        for (const warning of rewrite.warnings) warnings.add(warning);
        const { remoteName, heldBecause, unmet } = await checkForDestination(destination, {
          filename: upload.filename,
          original,
          rewritten: named(read),
        });
        if (!destination.enabled)
          warnings.add(`${destination.name} is paused, so the picture would wait`);
        return {
          outcome: heldBecause === undefined ? 'send' : 'held',
          reason: heldBecause ?? null,
          ...(unmet && unmetView(unmet)),
          remote_name: remoteName,
          changes: rewrite.changes,
        };
      });
    } catch (error) {
      return { outcome: 'failed', reason: messageOf(error) };
    }
  }

  const destinations: Forecast[] = [];
  // One at a time: real deliveries share ExifTool with this.
  for (const destination of bundle.destinations.toSorted((a, b) => a.id - b.id)) {
    const route = routing.routes.find(({ destinationId }) => destinationId === destination.id);
    const failing = route ? [] : filtersFor(bundle.rules, destination.id);
    destinations.push({
      destination_id: destination.id,
      destination_name: destination.name,
      outcome: 'not_matched',
      matched_by: route?.matchedBy ?? [],
      not_matched_by: failing,
      reason:
        failing.length > 0
          ? 'The picture meets none of its filters'
          : 'No rule names this destination',
      remote_name: null,
      changes: [],
      ...(route && (await along(route, destination, reading))),
    });
  }
  return { metadata: reading.metadata, warnings: [...warnings], destinations };
}
