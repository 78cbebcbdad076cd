import { posix } from 'node:path';
import type { Content } from '../../common/content';
import { AppError, messageOf, systemCodeOf } from '../../common/errors';
import type { OutgoingFile } from '../../delivery/types';
import { DEFAULT_LEGACY_CHARSET } from '../../domain/bundles/events';
import type { DestinationCheck } from '../../domain/deliveries/destination-check';
import { REFUSAL_PAUSES_MS } from '../../domain/deliveries/fault';
import type { Owed, Sending } from '../../domain/deliveries/next-step';
import { wordsFor, wordsNeed } from '../../domain/deliveries/words';
import { plainerNames } from '../../domain/destinations/remote-names';
import type { Reading } from '../../domain/fields/types';
import { hasFailedByItself, type Distribution } from '../../domain/jobs/distribution';
import { withUploadFields } from '../../domain/jobs/routing';
import type { PipelineDependencies } from './dependencies';
import { reserveName } from './names';
import type { Sized } from './sizes';

type Dependencies = Pick<PipelineDependencies, 'streams' | 'copies' | 'sizes' | 'engine'>;
type Checking = Pick<Sending, 'owed' | 'correctionPrefix'>;

/** The file for its sender, with its name reserved. A name that the server has taken for this picture must stay. */
export async function outgoingFile(
  deps: Dependencies,
  sending: Sending,
  signal: AbortSignal,
): Promise<OutgoingFile & Sized> {
  const { owed, remoteName, replaces } = sending;
  const { distribution, destination } = owed;
  const reserve = (wanted: string): Promise<string> =>
    reserveName(deps, owed, wanted, { ownName: remoteName, replaces });
  const name = await reserve(remoteName);
  const hasBeenTaken = replaces || name === posix.basename(distribution.remotePath ?? '');
  const isLast = distribution.faults.refusal >= REFUSAL_PAUSES_MS.length;
  const sized = await sizedCopy(deps, sending, signal);
  const addresses = wordsNeed(destination);
  return {
    ...sized,
    remoteName: name,
    words:
      addresses &&
      wordsFor(destination, name, await readCopy(deps, owed, sized.content, addresses)),
    otherNames: hasBeenTaken ? [] : plainerNames(remoteName).map((each) => () => reserve(each)),
    replaces:
      replaces || distribution.deliveredAt !== null || destination.onNameClash === 'overwrite',
    retry: hasFailedByItself(distribution) ? { isLast } : undefined,
  };
}

/** Of the very copy that would be sent. */
export function checkOutgoing(
  deps: Dependencies,
  checking: Checking,
  signal: AbortSignal,
): Promise<DestinationCheck> {
  const { owed, correctionPrefix } = checking;
  const { job, distribution, destination } = owed;
  const readSized = async (addresses: string[]) =>
    readCopy(deps, owed, (await sizedCopy(deps, checking, signal)).content, addresses);
  return withCopy(distribution, correctionPrefix, (copy) =>
    deps.copies.checkForDestination(
      job,
      copy,
      destination,
      destination.image ? readSized : undefined,
    ),
  );
}

async function sizedCopy(
  { copies, sizes }: Dependencies,
  { owed, correctionPrefix }: Checking,
  signal: AbortSignal,
): Promise<Sized> {
  const { job, distribution, destination } = owed;
  const content = await withCopy(distribution, correctionPrefix, (copy) =>
    copies.contentFor(job, copy),
  );
  return sizes.apply(job, content, destination.image, signal);
}

async function readCopy(
  { engine }: Dependencies,
  { job }: Owed,
  content: Content,
  addresses: string[],
): Promise<Reading> {
  const legacyCharset = job.readOptions?.legacyCharset ?? DEFAULT_LEGACY_CHARSET;
  return withUploadFields(await engine.read(content, { legacyCharset, addresses }), job);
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
