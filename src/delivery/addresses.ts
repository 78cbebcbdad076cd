import { lookup } from 'node:dns/promises';
import { untilAborted } from '../common/abort';
import { messageOf, systemCodeOf } from '../common/errors';
import { addressProblem } from './guard';
import { DeliveryError, type Endpoint } from './types';
import { failure } from './wording';

/**
 * The one place where a host name becomes an address. Hands each allowed address to `dial`
 * until one answers; everything a connection opens later goes to that same address.
 */
export async function dialHost<T>(
  { host, mayBePrivate }: Pick<Endpoint, 'host' | 'mayBePrivate'>,
  signal: AbortSignal,
  dial: (address: string) => Promise<T>,
): Promise<T> {
  let lastError: Unreachable | undefined;
  let forbidden: string | undefined;
  for (const address of await untilAborted(addressesOf(host), signal)) {
    const problem = addressProblem(address, mayBePrivate);
    forbidden ??= problem;
    if (problem) continue;
    try {
      return await dial(address);
    } catch (error) {
      if (signal.aborted || !(error instanceof Unreachable)) throw error;
      lastError ??= error;
    }
  }
  if (lastError) throw lastError;
  throw failure('connect', `${host}: ${forbidden}`, false);
}

/** Nothing answered at this address, so another of the host's is worth a try. */
export class Unreachable extends DeliveryError {
  constructor(message: string) {
    super('connect', message, true);
  }
}

async function addressesOf(host: string): Promise<string[]> {
  try {
    const found = await lookup(host.replace(/^\[(.*)\]$/, '$1'), { all: true });
    // IPv4 first: an FTP server's IPv6 side is the one more often left half set up.
    return found.sort((a, b) => a.family - b.family).map(({ address }) => address);
  } catch (error) {
    const cause = `no address found for ${host} (${systemCodeOf(error) ?? messageOf(error)})`;
    throw failure('name lookup', cause, true);
  }
}
