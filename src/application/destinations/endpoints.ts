import { isDeepStrictEqual } from 'node:util';
import { now } from '../../common/time';
import { readPrivateKey } from '../../delivery/sftp/keys';
import type { Endpoint, Target } from '../../delivery/types';
import { destinationOf } from '../../domain/bundles/decider';
import { connectionOf, mayPinHostKey } from '../../domain/destinations/connection';
import {
  isServer,
  updateDestination,
  type Destination,
  type ServerDestination,
} from '../../domain/destinations/decider';
import type { ConnectionSettings } from '../../domain/destinations/events';
import type { ConnectionChanges } from '../../domain/destinations/schemas';
import { updateRecipient, type Recipient } from '../../domain/recipients/decider';
import type { Vault } from '../../secrets/vault';
import type { Streams } from '../log/streams';

/** Turns destinations into what the courier needs. Their secrets are opened here and nowhere else. */
export class Endpoints {
  constructor(
    private readonly streams: Pick<Streams, 'bundles' | 'recipients'>,
    private readonly vault: Vault,
    private readonly anyoneMayUsePrivate: boolean,
  ) {}

  mayBePrivate(addressSetByAdmin: boolean): boolean {
    return addressSetByAdmin || this.anyoneMayUsePrivate;
  }

  targetOf(destination: Destination): Target {
    return isServer(destination) ? this.of(destination) : destination;
  }

  of(destination: ServerDestination): Endpoint {
    const { recipientId, remotePath, tempName, wokenAt } = destination;
    return {
      ...this.#loginOf(destination),
      ...{ remotePath, tempName, askedAt: Date.parse(wokenAt) },
      pinHostKey: (fingerprint) =>
        recipientId === null
          ? this.#pin(destination, fingerprint)
          : this.#pinRecipient(recipientId, destination, fingerprint),
    };
  }

  /** In the folder that the login lands in. */
  ofRecipient(recipient: Recipient): Endpoint {
    return {
      ...this.#loginOf(recipient),
      ...{ remotePath: '', tempName: true, askedAt: Date.parse(recipient.updatedAt) },
      pinHostKey: (fingerprint) => this.#pinRecipient(recipient.id, recipient, fingerprint),
    };
  }

  areAlike(a: ConnectionSettings, b: ConnectionSettings): boolean {
    const opened = (settings: ConnectionSettings) => ({
      ...connectionOf(settings),
      sealedPassword: this.#open(settings.sealedPassword),
      sealedPrivateKey: this.#open(settings.sealedPrivateKey),
    });
    return (
      a.host === b.host && a.username === b.username && isDeepStrictEqual(opened(a), opened(b))
    );
  }

  /** What is wrong with the key and passphrase that these changes would leave, if anything. */
  async keyProblem(
    given: ConnectionChanges,
    current?: ConnectionSettings,
  ): Promise<string | undefined> {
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

  #loginOf(settings: ConnectionSettings): Omit<Endpoint, 'remotePath' | 'tempName' | 'askedAt'> {
    const { type, host, port, username, maxConnections, charset, oldAlgorithms } = settings;
    return {
      ...{ type, host, port, username, maxConnections, charset, oldAlgorithms },
      password: this.#open(settings.sealedPassword) ?? '',
      privateKey: this.#open(settings.sealedPrivateKey),
      fingerprint: settings.fingerprint ?? undefined,
      mayBePrivate: this.mayBePrivate(settings.addressSetByAdmin),
    };
  }

  async #pin(dialled: ServerDestination, fingerprint: string): Promise<string> {
    const bundle = await this.streams.bundles.execute(dialled.bundleId, (state) => {
      const destination = destinationOf(state, dialled.id);
      return destination?.recipientId === null &&
        isServer(destination) &&
        mayPinHostKey(destination, dialled)
        ? updateDestination(destination, { fingerprint }, now())
        : [];
    });
    const stored = destinationOf(bundle, dialled.id);
    return (stored && isServer(stored) ? stored.fingerprint : null) ?? fingerprint;
  }

  async #pinRecipient(
    id: number,
    dialled: ConnectionSettings,
    fingerprint: string,
  ): Promise<string> {
    const recipient = await this.streams.recipients.execute(id, (state) =>
      state && mayPinHostKey(state, dialled) ? updateRecipient(state, { fingerprint }, now()) : [],
    );
    return recipient?.fingerprint ?? fingerprint;
  }
}
