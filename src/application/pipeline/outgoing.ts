import { posix } from 'node:path';
import { AppError, messageOf, systemCodeOf } from '../../common/errors';
import { spellable } from '../../delivery/charset';
import type { OutgoingFile } from '../../delivery/types';
import type { DestinationCheck } from '../../domain/deliveries/destination-check';
import { REFUSAL_PAUSES_MS } from '../../domain/deliveries/fault';
import type { Sending } from '../../domain/deliveries/next-step';
import { plainerNames } from '../../domain/destinations/remote-names';
import { hasFailedByItself, type Distribution } from '../../domain/jobs/distribution';
import type { Copies } from './copies';
import type { PipelineDependencies } from './dependencies';

/** The file for the courier, with its name reserved. A name that the server has taken for this picture must stay. */
export async function outgoingFile(
  { streams, copies }: Pick<PipelineDependencies, 'streams' | 'copies'>,
  { owed: { job, distribution, destination }, remoteName, replaces, correctionPrefix }: Sending,
): Promise<OutgoingFile> {
  const reserve = (wanted: string): Promise<string> => {
    const name = spellable(wanted, destination.charset);
    // Leave to overwrite is for a picture of the same name, not one that our `_` has made the same.
    const isOwnName = name.normalize() === remoteName.normalize();
    const place = isOwnName ? destination : { ...destination, onNameClash: 'rename' as const };
    return streams.names.reserve(place, name, job.imageDigest);
  };
  const name = await reserve(remoteName);
  const hasBeenTaken = replaces || name === posix.basename(distribution.remotePath ?? '');
  const isLast = distribution.faults.refusal >= REFUSAL_PAUSES_MS.length;
  return {
    remoteName: name,
    otherNames: hasBeenTaken ? [] : plainerNames(remoteName).map((each) => () => reserve(each)),
    content: await withCopy(distribution, correctionPrefix, (copy) => copies.contentFor(job, copy)),
    replaces:
      replaces || distribution.deliveredAt !== null || destination.onNameClash === 'overwrite',
    retry: hasFailedByItself(distribution) ? { isLast } : undefined,
  };
}

/** Of the very copy that would be sent. */
export function checkOutgoing(
  copies: Copies,
  {
    owed: { job, distribution, destination },
    correctionPrefix,
  }: Pick<Sending, 'owed' | 'correctionPrefix'>,
): Promise<DestinationCheck> {
  return withCopy(distribution, correctionPrefix, (copy) =>
    copies.checkForDestination(job, copy, destination),
  );
}

async function withCopy<Result>(
  distribution: Distribution,
  prefix: string | undefined,
  use: (copy: Pick<Distribution, 'sends' | 'transforms'>) => Promise<Result>,
): Promise<Result> {
  if (prefix === undefined) return use(distribution);
  const prefixing = { field: 'caption', operation: 'prefix', value: prefix } as const;
  try {
    return await use({ sends: 'copy', transforms: [...distribution.transforms, prefixing] });
  } catch (cause) {
    // No earlier step has made this copy, so a picture that cannot have the prefix shows only here.
    if (cause instanceof AppError || systemCodeOf(cause)) throw cause;
    throw new AppError('invalid', `The metadata could not be rewritten: ${messageOf(cause)}`, {
      cause,
    });
  }
}
