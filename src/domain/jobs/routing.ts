import { destinationOf, type Bundle } from '../bundles/decider';
import { NO_CAPTIONING, type Captioning } from '../captions/captioning';
import { looksLikeAddress } from '../fields/addresses';
import type { Reading, ReadOptions } from '../fields/types';
import { fieldsIn } from '../rules/conditions';
import { addressesIn, route, type Route as Match } from '../rules/route';
import type { Route, Upload } from './events';

export function readOptionsOf(bundle: Bundle): ReadOptions {
  const { legacyCharset, rules, review } = bundle;
  const forReview = review && review !== 'all' ? fieldsIn(review).filter(looksLikeAddress) : [];
  return { legacyCharset, addresses: [...new Set([...addressesIn(rules), ...forReview])] };
}

/** Adds the two fields that come from the upload and not from the file. */
export function withUploadFields(
  reading: Reading,
  { filename, uploader }: Pick<Upload, 'filename' | 'uploader'>,
): Reading {
  return { ...reading, metadata: { ...reading.metadata, filename, uploader } };
}

/** Why a destination gets a picture whatever the rules say. */
const BESIDE_THE_RULES = {
  resend: 'asked for in a retry',
  by_hand: 'sent by hand',
  correction: 'it has an earlier version',
};
export type Further = Partial<Record<keyof typeof BESIDE_THE_RULES, number[]>>;

export function routeIn(
  bundle: Bundle,
  reading: Reading,
  further: Further = {},
  { steps, hold, unsure }: Captioning = NO_CAPTIONING,
): { routes: Route[]; warnings: string[]; nearMisses?: number[] } {
  if (bundle.deleted)
    return {
      routes: [],
      warnings: [`Bundle ${bundle.id} was deleted before this picture was routed`],
    };
  const routing = route(bundle.rules, {
    ...reading,
    unreadable: { ...reading.unreadable, ...unsure },
  });
  const routes = new Map(
    routing.routes.map((match) => [match.destinationId, completed(bundle, match)]),
  );
  for (const each of routesBesideTheRules(bundle, further)) {
    const chosen = routes.get(each.destinationId);
    if (!chosen || chosen.heldBecause !== undefined) routes.set(each.destinationId, each);
  }
  const ofEvery = {
    ...(steps.length > 0 && { needsCheck: true as const }),
    ...(hold && { heldBecause: hold.reason, heldFor: hold.cause }),
  };
  return { ...routing, routes: [...routes.values()].map((each) => ({ ...each, ...ofEvery })) };
}

/** To those that still exist, each with its rewrites. */
export function routesBesideTheRules(bundle: Bundle, further: Further): Route[] {
  return Object.entries(BESIDE_THE_RULES).flatMap(([path, description]) =>
    [...new Set(further[path as keyof Further])]
      .filter((id) => destinationOf(bundle, id))
      .map((destinationId) =>
        completed(bundle, { destinationId, matchedBy: [{ path, description }] }),
      ),
  );
}

function completed(bundle: Bundle, match: Match): Route {
  const destination = destinationOf(bundle, match.destinationId);
  return {
    ...match,
    destinationName: destination?.name ?? `Destination ${match.destinationId}`,
    ...(destination?.requirements.length && { needsCheck: true }),
    ...(bundle.rules.version === 2 && { rulesVersion: 2 }),
    transforms: bundle.rules.destination_transforms?.[match.destinationId] ?? [],
  };
}
