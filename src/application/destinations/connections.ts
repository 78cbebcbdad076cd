import { isIP } from 'node:net';
import { changesTo } from '../../common/changes';
import { invalid, messageOf } from '../../common/errors';
import { addressProblem } from '../../delivery/guard';
import type { Sender, Target } from '../../delivery/types';
import { causeOfFailure } from '../../domain/deliveries/causes';
import type { ConnectionSettings } from '../../domain/destinations/events';
import { fingerprintsToStore } from '../../domain/destinations/fingerprints';
import {
  connectionKeys,
  type ConnectionChanges,
  type DestinationTestView,
} from '../../domain/destinations/schemas';
import type { Actor } from '../../domain/users/actor';
import type { Vault } from '../../secrets/vault';
import type { Endpoints } from './endpoints';

export const ANSWER_ONLY_KEYS = [
  'id',
  'has_password',
  'has_private_key',
  'gallery_url',
  'created_at',
  'updated_at',
];

const USUAL_PORTS = { ftp: 21, ftps: 21, ftps_implicit: 990, sftp: 22 };

/** Checks, seals and tests the connection keys that destinations and recipients share. */
export class Connections {
  constructor(
    private readonly deps: { vault: Vault; endpoints: Endpoints; sender: Sender<Target> },
  ) {}

  async create(
    actor: Actor,
    given: ConnectionChanges & { host: string; username: string },
  ): Promise<ConnectionSettings> {
    const { host, username, destination_type: type = 'ftp' } = given;
    this.#checkHost(actor, host);
    await this.checkKey(given);
    const usual: ConnectionSettings = {
      ...{ type, host, port: USUAL_PORTS[type], username, addressSetByAdmin: actor.isAdmin },
      ...{ sealedPassword: null, sealedPrivateKey: null, fingerprint: null },
      ...{ maxConnections: 2, charset: 'utf8', oldAlgorithms: false },
    };
    return { ...usual, ...this.differences(usual, given) };
  }

  /** Call `checkKey` first. */
  change(
    actor: Actor,
    current: ConnectionSettings,
    given: ConnectionChanges,
  ): Partial<ConnectionSettings> {
    return { ...this.differences(current, given), ...this.#afterMove(actor, current, given) };
  }

  /** A secret that is given always differs, as it is sealed anew. */
  differences(current: ConnectionSettings, given: ConnectionChanges): Partial<ConnectionSettings> {
    const { vault } = this.deps;
    const { password, private_key: key } = given;
    return changesTo(current, {
      type: given.destination_type,
      host: given.host,
      port: given.port,
      username: given.username,
      sealedPassword: password === undefined ? undefined : vault.seal(password),
      sealedPrivateKey: key ? vault.seal(key) : key === undefined ? undefined : null,
      fingerprint: given.fingerprint && fingerprintsToStore(given.fingerprint),
      maxConnections: given.max_connections,
      charset: given.charset,
      oldAlgorithms: given.old_algorithms,
    });
  }

  async checkKey(given: ConnectionChanges, current?: ConnectionSettings): Promise<void> {
    const message = await this.deps.endpoints.keyProblem(given, current);
    if (message) throw invalid([{ path: 'private_key', message }]);
  }

  /** `target` may throw, for a secret that cannot be opened. */
  async test(target: () => Target): Promise<DestinationTestView> {
    try {
      const result = await this.deps.sender.test(target());
      return result.success ? result : { ...result, cause: causeOfFailure(result.message) };
    } catch (error) {
      return { success: false, message: messageOf(error), cause: causeOfFailure(messageOf(error)) };
    }
  }

  /** An admin's leave to use a private address, and a pinned key, hold for one server only. */
  #afterMove(
    actor: Actor,
    current: ConnectionSettings,
    given: ConnectionChanges,
  ): Partial<ConnectionSettings> {
    const {
      host = current.host,
      port = current.port,
      destination_type: type = current.type,
    } = given;
    if (host === current.host && port === current.port && type === current.type) {
      return actor.isAdmin && given.host !== undefined ? { addressSetByAdmin: true } : {};
    }
    this.#checkHost(actor, host);
    return { addressSetByAdmin: actor.isAdmin, ...(!given.fingerprint && { fingerprint: null }) };
  }

  /** An early, clear answer for a plain address. What counts is the check of the address that is dialled. */
  #checkHost(actor: Actor, host: string): void {
    const message = isIP(host)
      ? addressProblem(host, this.deps.endpoints.mayBePrivate(actor.isAdmin))
      : undefined;
    if (message) throw invalid([{ path: 'host', message }]);
  }
}

/** For one that takes its login from elsewhere. */
export function refuseKeys(given: ConnectionChanges, beside: string): void {
  const issues = Object.keys(given)
    .filter((key) => key in connectionKeys)
    .map((path) => ({ path, message: `cannot be given with ${beside}, which has the login` }));
  if (issues.length > 0) throw invalid(issues);
}
