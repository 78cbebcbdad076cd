import { changesTo, isEmpty } from '../../common/changes';
import { AppError, invalid, notFound } from '../../common/errors';
import { isRecord, withoutKeys } from '../../common/inputs';
import { parseInput } from '../../common/schema';
import { now } from '../../common/time';
import { folderProblem } from '../../delivery/charset';
import { requireOwned } from '../../domain/bundles/access';
import {
  deleteDestination,
  requireDestination,
  wakeDestinations,
  type Bundle,
} from '../../domain/bundles/decider';
import type { BundleEvent } from '../../domain/bundles/events';
import { updateDestination, type Destination } from '../../domain/destinations/decider';
import type { DestinationSettings } from '../../domain/destinations/events';
import {
  destinationChangesSchema,
  newDestinationSchema,
  ownLogin,
  type DestinationChanges,
  type DestinationTestView,
  type DestinationView,
} from '../../domain/destinations/schemas';
import { destinationView } from '../../domain/destinations/view';
import {
  linkTo,
  mayUse,
  NO_LINK,
  requireRecipient,
  type Recipient,
} from '../../domain/recipients/decider';
import { checkRequirements, type RuleLimits } from '../../domain/rules/check';
import type { Actor } from '../../domain/users/actor';
import type { BundleDirectory } from '../log/bundle-directory';
import type { Streams } from '../log/streams';
import type { Reactions } from '../reactions/reactions';
import type { RecipientLinks } from '../recipients/links';
import { ANSWER_ONLY_KEYS, refuseKeys, type Connections } from './connections';
import type { Endpoints } from './endpoints';

const DEFAULTS = {
  enabled: true,
  onNameClash: 'rename',
  filenameTemplate: null,
  correctionPrefix: null,
  requirements: [],
  remotePath: '',
  tempName: true,
  retryHours: 24,
} satisfies Partial<DestinationSettings>;

const withOwnLoginSchema = newDestinationSchema.extend(ownLogin);

interface Dependencies {
  streams: Streams;
  directory: BundleDirectory;
  connections: Connections;
  endpoints: Endpoints;
  links: RecipientLinks;
  reactions: Reactions;
  ruleLimits: RuleLimits;
}

export class DestinationCommands {
  constructor(private readonly deps: Dependencies) {}

  async create(actor: Actor, input: unknown): Promise<DestinationView> {
    const { streams, connections } = this.deps;
    const checked = this.#withCheckedRequirements(input);
    const isLinked = isRecord(checked) && (checked.recipient_id ?? null) !== null;
    const withLogin = isLinked ? undefined : parseInput(withOwnLoginSchema, checked);
    const given = withLogin ?? parseInput(newDestinationSchema, checked);
    const { bundle_id: bundleId } = given;
    const missing = notFound('Bundle', bundleId);
    requireOwned(actor, await streams.bundles.load(bundleId), missing);
    const login = withLogin
      ? { ...(await connections.create(actor, withLogin)), ...NO_LINK, name: withLogin.name }
      : await this.#newLink(actor, given);
    const base: DestinationSettings = { ...DEFAULTS, ...login };
    const settings = { ...base, ...changesTo(base, ownSettingsIn(given)) };
    checkFolder(settings);
    const at = now();
    const destinationId = await streams.ids.next('destination', at);
    const bundle = await streams.bundles.execute(bundleId, (state) => {
      requireOwned(actor, state, missing);
      return [{ type: 'DestinationCreated', at, bundleId, destinationId, settings }];
    });
    return destinationView(requireDestination(bundle, destinationId));
  }

  async update(actor: Actor, id: number, input: unknown): Promise<DestinationView> {
    const { connections } = this.deps;
    const current = await this.#owned(actor, id);
    const given = parseInput(
      destinationChangesSchema,
      withoutKeys(this.#withCheckedRequirements(input), ANSWER_ONLY_KEYS),
    );
    if ((given.bundle_id ?? current.bundleId) !== current.bundleId) {
      const message = 'a destination cannot move; create one in the other bundle';
      throw invalid([{ path: 'bundle_id', message }]);
    }
    const { recipient_id: recipientId = current.recipientId } = given;
    const link = await this.#linkAfter(actor, current, recipientId, given);
    const bundle = await this.#asOwner(actor, id, (_bundle, destination) => {
      if (destination.recipientId !== current.recipientId)
        throw new AppError(
          'conflict',
          `Destination ${id} has just got another recipient. Try again`,
        );
      const login = recipientId === null ? connections.change(actor, destination, given) : {};
      const wanted = changesTo(destination, { ...ownSettingsIn(given), ...login, ...link });
      checkFolder({ ...destination, ...wanted });
      return updateDestination(destination, wanted, now());
    });
    return destinationView(requireDestination(bundle, id));
  }

  async delete(actor: Actor, id: number): Promise<void> {
    await this.#asOwner(actor, id, (bundle) => deleteDestination(bundle, id, now()));
    await this.deps.reactions.settle();
  }

  async test(actor: Actor, id: number): Promise<DestinationTestView> {
    const { connections, endpoints, streams, links } = this.deps;
    const destination = await this.#owned(actor, id);
    const result = await connections.test(() => endpoints.of(destination));
    // It may have pinned a host key.
    if (destination.recipientId !== null) await links.spread(destination.recipientId);
    // A worker, which may be another process, then ends its wait and forgets a refused login.
    if (result.success)
      await streams.bundles.execute(destination.bundleId, (bundle) =>
        wakeDestinations(bundle, [id], now()),
      );
    return result;
  }

  async #newLink(
    actor: Actor,
    given: DestinationChanges,
  ): Promise<ReturnType<typeof linkTo> & { name: string }> {
    const recipient = await this.#recipient(actor, given.recipient_id ?? 0);
    refuseKeys(given, 'recipient_id');
    return { ...linkTo(recipient), name: recipient.name };
  }

  /** Carries out what a PUT means for a recipient, and gives the settings of any new link. */
  async #linkAfter(
    actor: Actor,
    current: Destination,
    recipientId: number | null,
    given: DestinationChanges,
  ): Promise<Partial<DestinationSettings>> {
    const { connections, links, streams } = this.deps;
    const isLoginChanged = !isEmpty(connections.differences(current, given));
    if (recipientId !== null && recipientId !== current.recipientId) {
      const recipient = await this.#recipient(actor, recipientId);
      if (isLoginChanged) refuseKeys(given, 'another recipient_id');
      return linkTo(recipient);
    }
    if (current.recipientId === null) {
      await connections.checkKey(given, current);
      return {};
    }
    if (recipientId !== null && !isLoginChanged) return {};
    // Without the link it would keep the secrets, and its owner could point them at any server.
    if (!mayUse(actor, await streams.recipients.load(current.recipientId))) {
      throw new AppError(
        'forbidden',
        `The login of destination ${current.id} belongs to a recipient. Only its owner or an admin may change it`,
      );
    }
    await connections.checkKey(given, current);
    if (recipientId === null) return NO_LINK;
    const { remote_path: remotePath = current.remotePath, charset = current.charset } = given;
    checkFolder({ remotePath, charset });
    await links.change(actor, recipientId, given, {}, current.id);
    return {};
  }

  async #recipient(actor: Actor, id: number): Promise<Recipient> {
    return requireRecipient(actor, await this.deps.streams.recipients.load(id), id);
  }

  async #owned(actor: Actor, id: number): Promise<Destination> {
    return requireDestination(await this.#asOwner(actor, id, () => []), id);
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
}

function checkFolder({ remotePath, charset }: Pick<Destination, 'remotePath' | 'charset'>): void {
  const message = folderProblem(remotePath, charset);
  if (message) throw invalid([{ path: 'remote_path', message }]);
}

function ownSettingsIn(given: DestinationChanges): Partial<DestinationSettings> {
  return {
    name: given.name,
    enabled: given.enabled,
    onNameClash: given.on_name_clash,
    filenameTemplate: given.filename_template,
    correctionPrefix: given.correction_prefix?.trim() === '' ? null : given.correction_prefix,
    requirements: given.requirements,
    remotePath: given.remote_path,
    tempName: given.temp_name,
    retryHours: given.retry_hours,
  };
}
