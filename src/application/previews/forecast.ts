import { messageOf } from '../../common/errors';
import { now } from '../../common/time';
import { failureMessage } from '../../delivery/wording';
import { ownChanges, planForDestination } from '../../domain/captions/captioning';
import type { Codes } from '../../domain/captions/codes';
import { checkForDestination, type Reader } from '../../domain/deliveries/destination-check';
import { embargoEnd } from '../../domain/deliveries/embargo';
import { wordsFor, wordsNeed } from '../../domain/deliveries/words';
import { GALLERY_EXPIRED } from '../../domain/destinations/gallery';
import { isLiveGallery, type Destination } from '../../domain/destinations/decider';
import {
  fitted,
  lossWarnings,
  needsEncoding,
  sizeProblem,
} from '../../domain/destinations/image-size';
import { cannotResize } from '../../files/resizing/resizer';
import type { Metadata } from '../../domain/fields/types';
import type { Route } from '../../domain/jobs/events';
import { routeIn, withUploadFields, type Further } from '../../domain/jobs/routing';
import type { Forecast, PreviewView } from '../../domain/previews/schemas';
import { unmetView } from '../../domain/rules/requirements';
import { filtersFor } from '../../domain/rules/route';
import { toEdits, type Step } from '../../domain/rules/transforms';
import type { Captioned, Subject } from '../captions/captioner';
import { changesBetween } from '../captions/sources';

export interface Circumstances extends Captioned {
  original: Metadata;
  codes: Codes;
  needsReview: boolean;
  /** Now, unless the picture has been uploaded before. */
  uploadedAt?: string;
  /** For an edit: where its picture must go whatever the rules say, and where it must not. */
  further?: Further;
  isCancelledAt?: (destinationId: number) => boolean;
}

/** The workflow's steps, by the workflow's own functions, with nothing recorded or sent. */
export async function forecast(
  { source, bundle, upload }: Subject,
  circumstances: Circumstances,
): Promise<PreviewView> {
  const { reading, captioning, codes, further, isCancelledAt } = circumstances;
  const named =
    (read: Reader): Reader =>
    async (addresses) =>
      withUploadFields(await read(addresses), upload);
  const editsWith = (steps: Step[]) => toEdits([...captioning.steps, ...steps], reading);
  const captioned: Reader = (addresses) =>
    source.withCopy(editsWith([]), (_, read) => named(read)(addresses));
  const routing = routeIn(bundle, reading, further, captioning);
  const warnings = new Set([...reading.warnings, ...routing.warnings]);
  const arrivalChanges = changesBetween(circumstances.original, reading.metadata);

  async function sizeFor({ image }: Destination): Promise<Partial<Forecast>> {
    const pixels = image && (await source.pixels?.());
    if (!pixels || !needsEncoding(image, pixels.appearance, pixels.bytes)) return {};
    const problem = sizeProblem(pixels.appearance);
    if (problem) throw cannotResize(problem);
    for (const warning of lossWarnings(pixels.appearance)) warnings.add(warning);
    return fitted(pixels.appearance, image.long_edge);
  }

  async function along(route: Route, destination: Destination): Promise<Partial<Forecast>> {
    if (route.heldBecause !== undefined) return { outcome: 'held', reason: route.heldBecause };
    const goesAt = embargoEnd(destination, circumstances.uploadedAt ?? now(), now());
    const hasExpired: boolean =
      destination.type === 'gallery' && !isLiveGallery(destination, goesAt ?? now());
    if (hasExpired)
      return {
        outcome: 'failed',
        reason: goesAt
          ? 'The gallery ends before its embargo does'
          : failureMessage('transfer', GALLERY_EXPIRED),
      };
    try {
      const plan = planForDestination(route, reading, captioning, codes);
      if (plan.hold) return { outcome: 'held', reason: plan.hold.reason };
      return await source.withCopy(
        editsWith(plan.steps ?? route.transforms),
        async (rewrite, read) => {
          for (const warning of [...plan.warnings, ...rewrite.warnings]) warnings.add(warning);
          const { remoteName, heldBecause, unmet } = await checkForDestination(destination, {
            filename: upload.filename,
            original: captioned,
            rewritten: named(read),
          });
          if (!destination.enabled)
            warnings.add(`${destination.name} is paused, so the picture would wait`);
          return {
            outcome: heldBecause === undefined ? 'send' : 'held',
            reason: heldBecause ?? null,
            ...(unmet && unmetView(unmet)),
            remote_name: remoteName,
            changes: ownChanges(rewrite.changes, arrivalChanges),
            ...(await sizeFor(destination)),
            next_attempt_at: goesAt,
            ...(destination.type === 'mail' && {
              subject: wordsFor(
                destination,
                remoteName,
                await named(read)(wordsNeed(destination) ?? []),
              ).subject,
            }),
          };
        },
      );
    } catch (error) {
      return { outcome: 'failed', reason: messageOf(error) };
    }
  }

  const destinations: Forecast[] = [];
  // One at a time: real deliveries share the processor with this.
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
      missing_fields: [],
      other_requirements: [],
      cancelled: isCancelledAt?.(destination.id) ?? false,
      remote_name: null,
      changes: [],
      ...{ width: null, height: null, next_attempt_at: null, subject: null },
      ...(route && (await along(route, destination))),
    });
  }
  return {
    metadata: reading.metadata,
    arrival_changes: arrivalChanges,
    review: circumstances.needsReview,
    warnings: [...warnings],
    destinations,
  };
}
