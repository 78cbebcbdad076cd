import { now } from '../../common/time';
import { readPrivateKey } from '../../delivery/sftp/keys';
import type { Endpoint } from '../../delivery/types';
import { destinationOf } from '../../domain/bundles/decider';
import { pinHostKey, type Destination } from '../../domain/destinations/decider';
import type { DestinationChanges } from '../../domain/destinations/schemas';
import type { Vault } from '../../secrets/vault';
import type { Streams } from '../log/streams';

/** Turns destinations into what the courier needs. Secrets are opened here and nowhere else. */
export class Endpoints {
  constructor(
    private readonly bundles: Streams['bundles'],
    private readonly vault: Vault,
    private readonly anyoneMayUsePrivate: boolean,
  ) {}

  mayBePrivate(addressSetByAdmin: boolean): boolean {
    return addressSetByAdmin || this.anyoneMayUsePrivate;
  }

  of(destination: Destination): Endpoint {
    const { type, host, port, username, remotePath, maxConnections, tempName } = destination;
    return {
      ...{ type, host, port, username, remotePath, maxConnections, tempName },
      charset: destination.charset,
      oldAlgorithms: destination.oldAlgorithms,
      askedAt: Date.parse(destination.wokenAt),
      password: this.#open(destination.sealedPassword) ?? '',
      privateKey: this.#open(destination.sealedPrivateKey),
      fingerprint: destination.fingerprint ?? undefined,
      mayBePrivate: this.mayBePrivate(destination.addressSetByAdmin),
      pinHostKey: (fingerprint) => this.#pin(destination, fingerprint),
    };
  }

  /** What is wrong with the key and passphrase that these changes would leave, if anything. */
  async keyProblem(given: DestinationChanges, current?: Destination): Promise<string | undefined> {
    if (given.private_key === null) return undefined;
    const unlocksKey =
      given.password !== undefined && (given.destination_type ?? current?.type) === 'sftp';
    const key =
      given.private_key ?? (unlocksKey ? this.#open(current?.sealedPrivateKey) : undefined);
    if (!key) return undefined;
    const passphrase = given.password ?? this.#open(current?.sealedPassword) ?? '';
    const reading = await readPrivateKey(key, passphrase);
    return 'problem' in reading ? reading.problem : undefined;
  }

  #open(sealed?: string | null): string | undefined {
    return sealed ? this.vault.open(sealed) : undefined;
  }

  async #pin(dialled: Destination, fingerprint: string): Promise<string> {
    const bundle = await this.bundles.execute(dialled.bundleId, (state) =>
      pinHostKey(destinationOf(state, dialled.id), dialled, fingerprint, now()),
    );
    return destinationOf(bundle, dialled.id)?.fingerprint ?? fingerprint;
  }
}
