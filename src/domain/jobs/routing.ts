import { destinationOf, type Bundle } from '../bundles/decider';
import type { Reading, ReadOptions } from '../fields/types';
import { addressesIn, route } from '../rules/route';
import type { Route, Upload } from './events';

export function readOptionsOf(bundle: Bundle): ReadOptions {
  return { legacyCharset: bundle.legacyCharset, addresses: addressesIn(bundle.rules) };
}

/** Adds the two fields that come from the upload and not from the file. */
export function withUploadFields(
  reading: Reading,
  { filename, uploader }: Pick<Upload, 'filename' | 'uploader'>,
): Reading {
  return { ...reading, metadata: { ...reading.metadata, filename, uploader } };
}

export function routeIn(
  bundle: Bundle,
  reading: Reading,
  resend: number[] = [],
): { routes: Route[]; warnings: string[] } {
  if (bundle.deleted)
    return {
      routes: [],
      warnings: [`Bundle ${bundle.id} was deleted before this picture was routed`],
    };
  const { routes, warnings } = route(bundle.rules, reading);
  const forced = [...new Set(resend)]
    .filter(
      (id) =>
        destinationOf(bundle, id) && !routes.some(({ destinationId }) => destinationId === id),
    )
    .map((destinationId) => ({
      destinationId,
      matchedBy: [{ path: 'resend', description: 'asked for in a retry' }],
    }));
  return {
    warnings,
    routes: [...routes, ...forced].map((match) => {
      const destination = destinationOf(bundle, match.destinationId);
      return {
        ...match,
        destinationName: destination?.name ?? `Destination ${match.destinationId}`,
        ...(destination?.requirements.length && { needsCheck: true }),
        transforms: bundle.rules.destination_transforms?.[match.destinationId] ?? [],
      };
    }),
  };
}
