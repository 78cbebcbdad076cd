import { spellable } from '../../delivery/charset';
import type { OutgoingFile } from '../../delivery/types';
import { REFUSAL_PAUSES_MS } from '../../domain/deliveries/fault';
import type { Sending } from '../../domain/deliveries/next-step';
import { plainerNames } from '../../domain/destinations/remote-names';
import { hasFailedByItself } from '../../domain/jobs/distribution';
import type { PipelineDependencies } from './dependencies';

/** The file for the courier, with its name reserved. A correction must keep the name of its picture. */
export async function outgoingFile(
  { streams, copies }: Pick<PipelineDependencies, 'streams' | 'copies'>,
  { owed: { job, distribution, destination }, remoteName, isCorrection }: Sending,
): Promise<OutgoingFile> {
  const reserve = (name: string): Promise<string> =>
    streams.names.reserve(destination, spellable(name, destination.charset), job.imageDigest);
  const isLast = distribution.faults.refusal >= REFUSAL_PAUSES_MS.length;
  return {
    remoteName: await reserve(remoteName),
    otherNames: isCorrection ? [] : plainerNames(remoteName).map((name) => () => reserve(name)),
    content: await copies.contentFor(job, distribution),
    replaces:
      isCorrection || distribution.deliveredAt !== null || destination.onNameClash === 'overwrite',
    retry: hasFailedByItself(distribution) ? { isLast } : undefined,
  };
}
