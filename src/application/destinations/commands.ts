import { isIP } from 'node:net';
import { changesTo } from '../../common/changes';
import { invalid, messageOf, notFound } from '../../common/errors';
import { isRecord, withoutKeys } from '../../common/inputs';
import { parseInput } from '../../common/schema';
import { now } from '../../common/time';
import { folderProblem } from '../../delivery/charset';
import { addressProblem } from '../../delivery/guard';
import type { Courier, TestResult } from '../../delivery/types';
import { requireOwned } from '../../domain/bundles/access';
import {
  deleteDestination,
  requireDestination,
  wakeDestinations,
  type Bundle,
} from '../../domain/bundles/decider';
import { causeOfFailure } from '../../domain/deliveries/causes';
import type { BundleEvent } from '../../domain/bundles/events';
import { updateDestination, type Destination } from '../../domain/destinations/decider';
import type { DestinationSettings } from '../../domain/destinations/events';
import { fingerprintsToStore } from '../../domain/destinations/fingerprints';
import {
  destinationChangesSchema,
  newDestinationSchema,
  type DestinationChanges,
  type DestinationView,
  type DestinationTestView,
} from '../../domain/destinations/schemas';
import { destinationView } from '../../domain/destinations/view';
import { checkRequirements, type RuleLimits } from '../../domain/rules/check';
import type { Actor } from '../../domain/users/actor';
import type { Vault } from '../../secrets/vault';
import type { BundleDirectory } from '../log/bundle-directory';
import type { Streams } from '../log/streams';
import type { Reactions } from '../reactions/reactions';
import type { Endpoints } from './endpoints';

const ANSWER_ONLY_KEYS = ['id', 'has_password', 'has_private_key', 'created_at', 'updated_at'];

const DEFAULTS = {
  sealedPassword: null,
  sealedPrivateKey: null,
  fingerprint: null,
  enabled: true,
  onNameClash: 'rename',
  filenameTemplate: null,
  correctionPrefix: null,
  requirements: [],
  remotePath: '',
  maxConnections: 2,
  tempName: true,
  retryHours: 24,
  charset: 'utf8',
  oldAlgorithms: false,
} satisfies Partial<DestinationSettings>;

const USUAL_PORTS = { ftp: 21, ftps: 21, ftps_implicit: 990, sftp: 22 };

interface Dependencies {
  streams: Streams;
  directory: BundleDirectory;
  vault: Vault;
  courier: Courier;
  endpoints: Endpoints;
  reactions: Reactions;
  ruleLimits: RuleLimits;
}

export class DestinationCommands {
  constructor(private readonly deps: Dependencies) {}

  async create(actor: Actor, input: unknown): Promise<DestinationView> {
    const given = parseInput(newDestinationSchema, this.#withCheckedRequirements(input));
    const { bundle_id: bundleId, name, host, username, destination_type: type = 'ftp' } = given;
    const missing = notFound('Bundle', bundleId);
    requireOwned(actor, await this.deps.streams.bundles.load(bundleId), missing);
    const base: DestinationSettings = {
      ...DEFAULTS,
      name,
      type,
      host,
      port: USUAL_PORTS[type],
      username,
      addressSetByAdmin: actor.isAdmin,
    };
    this.#checkHost(actor, host);
    await this.#checkKey(given);
    const settings = { ...base, ...changesTo(base, this.#settingsIn(given)) };
    this.#checkFolder(given, base);
    const at = now();
    const destinationId = await this.deps.streams.ids.next('destination', at);
    const bundle = await this.deps.streams.bundles.execute(bundleId, (state) => {
      requireOwned(actor, state, missing);
      return [{ type: 'DestinationCreated', at, bundleId, destinationId, settings }];
    });
    return destinationView(requireDestination(bundle, destinationId));
  }

  async update(actor: Actor, id: number, input: unknown): Promise<DestinationView> {
    const current = requireDestination(await this.#asOwner(actor, id, () => []), id);
    const given = parseInput(
      destinationChangesSchema,
      withoutKeys(this.#withCheckedRequirements(input), ANSWER_ONLY_KEYS),
    );
    await this.#checkKey(given, current);
    const bundle = await this.#asOwner(actor, id, (_bundle, destination) => {
      if ((given.bundle_id ?? destination.bundleId) !== destination.bundleId) {
        throw invalid([
          {
            path: 'bundle_id',
            message: 'a destination cannot move; create one in the other bundle',
          },
        ]);
      }
      this.#checkFolder(given, destination);
      return updateDestination(
        destination,
        { ...this.#settingsIn(given), ...this.#afterMove(actor, destination, given) },
        now(),
      );
    });
    return destinationView(requireDestination(bundle, id));
  }

  async delete(actor: Actor, id: number): Promise<void> {
    await this.#asOwner(actor, id, (bundle) => deleteDestination(bundle, id, now()));
    await this.deps.reactions.settle();
  }

  async test(actor: Actor, id: number): Promise<DestinationTestView> {
    const destination = requireDestination(await this.#asOwner(actor, id, () => []), id);
    const result = await this.#test(destination);
    if (!result.success) return { ...result, cause: causeOfFailure(result.message) };
    // A worker, which may be another process, then ends its wait and forgets a refused login.
    await this.deps.streams.bundles.execute(destination.bundleId, (bundle) =>
      wakeDestinations(bundle, [id], now()),
    );
    return result;
  }

  async #test(destination: Destination): Promise<TestResult> {
    try {
      return await this.deps.courier.test(this.deps.endpoints.of(destination));
    } catch (error) {
      return { success: false, message: messageOf(error) };
    }
  }

  /** An admin's leave to use a private address, and a pinned key, hold for one server only. */
  #afterMove(
    actor: Actor,
    current: Destination,
    given: DestinationChanges,
  ): Partial<DestinationSettings> {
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

  #checkFolder(given: DestinationChanges, current: DestinationSettings): void {
    const { remote_path: folder = current.remotePath, charset = current.charset } = given;
    const message = folderProblem(folder, charset);
    if (message) throw invalid([{ path: 'remote_path', message }]);
  }

  async #checkKey(given: DestinationChanges, current?: Destination): Promise<void> {
    const message = await this.deps.endpoints.keyProblem(given, current);
    if (message) throw invalid([{ path: 'private_key', message }]);
  }

  async #asOwner(
    actor: Actor,
    id: number,
    decide: (bundle: Bundle, destination: Destination) => BundleEvent[],
  ): Promise<Bundle | undefined> {
    const bundleId = await this.deps.directory.bundleIdOf(id);
    return this.deps.streams.bundles.execute(bundleId, (state) => {
      const bundle = requireOwned(actor, state, notFound('Destination', id));
      return decide(bundle, requireDestination(bundle, id));
    });
  }

  /** Before the schema, which would follow nesting as deep as it goes. */
  #withCheckedRequirements(input: unknown): unknown {
    if (!isRecord(input) || input.requirements === undefined) return input;
    return {
      ...input,
      requirements: checkRequirements(input.requirements ?? [], this.deps.ruleLimits),
    };
  }

  #settingsIn(given: DestinationChanges): Partial<DestinationSettings> {
    return {
      name: given.name,
      type: given.destination_type,
      host: given.host,
      port: given.port,
      username: given.username,
      sealedPassword:
        given.password === undefined ? undefined : this.deps.vault.seal(given.password),
      sealedPrivateKey:
        given.private_key === undefined
          ? undefined
          : given.private_key
            ? this.deps.vault.seal(given.private_key)
            : null,
      fingerprint: given.fingerprint && fingerprintsToStore(given.fingerprint),
      enabled: given.enabled,
      onNameClash: given.on_name_clash,
      filenameTemplate: given.filename_template,
      correctionPrefix: given.correction_prefix?.trim() === '' ? null : given.correction_prefix,
      requirements: given.requirements,
      remotePath: given.remote_path,
      maxConnections: given.max_connections,
      tempName: given.temp_name,
      retryHours: given.retry_hours,
      charset: given.charset,
      oldAlgorithms: given.old_algorithms,
    };
  }
}
