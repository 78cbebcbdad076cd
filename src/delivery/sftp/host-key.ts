import { messageOf } from '../../common/errors';
import { hostKeyFingerprint, isFingerprintOf } from '../../domain/destinations/fingerprints';
import { DeliveryError, type Endpoint } from '../types';
import { failure, failureMessage } from '../wording';

export class WrongHostKey extends DeliveryError {
  private readonly keyType: string;

  constructor(host: string, key: Buffer) {
    const cause = `the host key of ${host} is not the pinned one. If the agency confirms it, pin it by setting the destination's fingerprint to ${hostKeyFingerprint(key)}`;
    super('connect', failureMessage('connect', cause), false);
    this.keyType = key.subarray(4, 4 + key.readUInt32BE(0)).toString();
  }

  /** Whether this algorithm would bring the same key again. */
  comesWith(algorithm: string): boolean {
    return algorithm.replace(/^rsa-.*/, 'ssh-rsa') === this.keyType;
  }
}

/** Rejects unless the key is the pinned one. At first contact it becomes that. */
export async function checkHostKey(endpoint: Endpoint, key: Buffer): Promise<void> {
  const pinned = endpoint.fingerprint ?? (await pin(endpoint, hostKeyFingerprint(key)));
  if (!isFingerprintOf(key, pinned)) throw new WrongHostKey(endpoint.host, key);
}

async function pin(endpoint: Endpoint, seen: string): Promise<string> {
  try {
    return (await endpoint.pinHostKey?.(seen)) ?? seen;
  } catch (error) {
    const cause = `the host key could not be recorded (${messageOf(error)})`;
    throw failure('connect', cause, true);
  }
}
