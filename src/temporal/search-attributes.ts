import { isGrpcServiceError, type Client } from '@temporalio/client';
import { defineSearchAttributeKey, type SearchAttributePair } from '@temporalio/common';
import type { Logger } from 'pino';
import type { Job } from '../domain/jobs/job';

const FILENAME = defineSearchAttributeKey('Filename', 'KEYWORD');
const BUNDLE_ID = defineSearchAttributeKey('BundleId', 'INT');

// From the wire protocol: gRPC's status code, and Temporal's IndexedValueType.
const INVALID_ARGUMENT = 3;
const INDEXED_TYPES = { [FILENAME.name]: 2, [BUNDLE_ID.name]: 3 };

const ASK_AGAIN_MS = 60_000;

/**
 * Lets the Temporal UI find a workflow by file name or bundle. A namespace refuses attributes that
 * it does not know, so they are added on first use; where that is forbidden, workflows go without.
 */
export class SearchAttributes {
  #adding: Promise<unknown> | undefined;
  #refusedUntil = 0;

  constructor(
    private readonly client: Client,
    private readonly log: Logger,
  ) {}

  async startWith(
    { filename, bundleId }: Pick<Job, 'filename' | 'bundleId'>,
    start: (attributes: SearchAttributePair[]) => Promise<unknown>,
  ): Promise<void> {
    const attributes = [
      { key: FILENAME, value: filename },
      { key: BUNDLE_ID, value: bundleId },
    ];
    if (Date.now() >= this.#refusedUntil) {
      if (await isAccepted(start(attributes))) return;
      const error = await (this.#adding ??= this.#add());
      if (await isAccepted(start(attributes))) return;
      this.#refusedUntil = Date.now() + ASK_AGAIN_MS;
      this.log.debug({ err: error }, 'Temporal does not take our search attributes');
    }
    await start([]);
  }

  /** Resolves with the error, if any: another process may have added them meanwhile. */
  async #add(): Promise<unknown> {
    const { connection, options } = this.client;
    try {
      await connection.operatorService.addSearchAttributes({
        namespace: options.namespace,
        searchAttributes: INDEXED_TYPES,
      });
      return undefined;
    } catch (error) {
      return error;
    } finally {
      this.#adding = undefined;
    }
  }
}

async function isAccepted(start: Promise<unknown>): Promise<boolean> {
  try {
    await start;
    return true;
  } catch (error) {
    const cause = error instanceof Error ? error.cause : undefined;
    const code: number | undefined = isGrpcServiceError(cause) ? cause.code : undefined;
    if (code === INVALID_ARGUMENT) return false;
    throw error;
  }
}
