import type { Logger } from 'pino';
import type { IngestServices } from '../application/ports';
import type { OtherFiles } from '../files/other-files';
import type { Staging } from '../files/staging/staging';
import type { NameClaims } from './name-claims';

/** What all of a server's sessions share, whatever their protocol. */
export interface IngestContext {
  dataDir: string;
  staging: Staging;
  otherFiles: OtherFiles;
  /** Whether files that make no job are kept. */
  keepsOtherFiles: boolean;
  claims: NameClaims;
  services: IngestServices;
  log: Logger;
}

/** For work after the outcome is settled, which must not turn it into a refusal. */
export async function tidyUp({ log }: IngestContext, work: Promise<void>): Promise<void> {
  await work.catch((error: unknown) =>
    log.warn({ err: error }, 'Could not tidy up after an upload'),
  );
}
