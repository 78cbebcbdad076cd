import { changesTo } from '../../common/changes';
import { AppError, invalid, notFound } from '../../common/errors';
import { isRecord, withoutKeys } from '../../common/inputs';
import { parseInput } from '../../common/schema';
import { now } from '../../common/time';
import { requireOwned } from '../../domain/bundles/access';
import {
  deleteDestination,
  requireDestination,
  wakeDestinations,
  type Bundle,
} from '../../domain/bundles/decider';
import type { BundleEvent } from '../../domain/bundles/events';
import { isServer, updateDestination, type Destination } from '../../domain/destinations/decider';
import type { CommonSettings } from '../../domain/destinations/events';
import { sizeKeyOf } from '../../domain/destinations/image-size';
import { familyOf, withKeysOf, type Family } from '../../domain/destinations/keys';
import {
  destinationChangesSchema,
  newDestinationSchema,
  ownLogin,
  type DestinationChanges,
  type DestinationTestView,
  type DestinationView,
} from '../../domain/destinations/schemas';
import { destinationView } from '../../domain/destinations/view';
import { NO_LINK } from '../../domain/recipients/decider';
import { checkRequirements, type RuleLimits } from '../../domain/rules/check';
import type { Actor } from '../../domain/users/actor';
import { newLink, type GalleryLinks } from '../galleries/links';
import type { BundleDirectory } from '../log/bundle-directory';
import type { Streams } from '../log/streams';
import type { Reactions } from '../reactions/reactions';
import type { RecipientLinks } from '../recipients/links';
import { ANSWER_ONLY_KEYS, type Connections } from './connections';
import type { Endpoints } from './endpoints';
import type { OtherDestinations } from './other-settings';
import type { ServerChanges, ServerDestinations } from './server-settings';

const DEFAULTS: CommonSettings = {
  ...NO_LINK,
  name: '',
  enabled: true,
  onNameClash: 'rename',
  filenameTemplate: null,
  correctionPrefix: null,
  requirements: [],
  maxConnections: 2,
  retryHours: 24,
  image: null,
  notBefore: null,
  delayMinutes: 0,
};

interface Dependencies {
  streams: Streams;
  directory: BundleDirectory;
  connections: Connections;
  endpoints: Endpoints;
  links: RecipientLinks;
  servers: ServerDestinations;
  others: OtherDestinations;
  galleryLinks: GalleryLinks;
  reactions: Reactions;
  ruleLimits: RuleLimits;
}

/** `origin` is where the user reached us, which a gallery's link begins with. */
export class DestinationCommands {
  constructor(private readonly deps: Dependencies) {}

  async create(actor: Actor, input: unknown, origin?: string): Promise<DestinationView> {
    const { streams, servers, others } = this.deps;
    const { destination_type: type, recipient_id: recipientId } = isRecord(input) ? input : {};
    const family = familyOf(type);
    const needed = family === 'server' ? (recipientId ? {} : ownLogin) : { name: ownLogin.name };
    const given = parseInput(
      newDestinationSchema.extend(needed),
      this.#withOwnKeys(family, input),
    ) as DestinationChanges & { bundle_id: number };
    const { bundle_id: bundleId } = given;
    const missing = notFound('Bundle', bundleId);
    requireOwned(actor, await streams.bundles.load(bundleId), missing);
    const own =
      family === 'server'
        ? await servers.create(actor, given as ServerChanges)
        : await others.create(actor, family, given, origin);
    const base = { ...DEFAULTS, ...own };
    const settings = { ...base, ...changesTo<CommonSettings>(base, commonIn(family, given)) };
    const at = now();
    const destinationId = await streams.ids.next('destination', at);
    const bundle = await streams.bundles.execute(bundleId, (state) => {
      requireOwned(actor, state, missing);
      return [{ type: 'DestinationCreated', at, bundleId, destinationId, settings }];
    });
    return this.#view(bundle, destinationId);
  }

  async update(
    actor: Actor,
    id: number,
    input: unknown,
    origin?: string,
  ): Promise<DestinationView> {
    const { servers, others, reactions } = this.deps;
    const current = await this.#owned(actor, id);
    const family = familyOf(current.type);
    // What it has been sent would be taken for being at the new place.
    if (isRecord(input) && familyOf(input.destination_type ?? current.type) !== family)
      throw invalid([
        {
          path: 'destination_type',
          message: `cannot change from ${current.type} to that; create another destination`,
        },
      ]);
    const given = parseInput(
      destinationChangesSchema,
      withoutKeys(this.#withOwnKeys(family, input), ANSWER_ONLY_KEYS),
    );
    if ((given.bundle_id ?? current.bundleId) !== current.bundleId) {
      const message = 'a destination cannot move; create one in the other bundle';
      throw invalid([{ path: 'bundle_id', message }]);
    }
    const own = isServer(current)
      ? await servers.change(actor, current, given as ServerChanges)
      : await others.change(actor, current, given, origin);
    const bundle = await this.#asOwner(actor, id, (_bundle, latest) => {
      const changes = typeof own === 'function' ? isServer(latest) && own(latest) : own;
      return updateDestination(latest, { ...commonIn(family, given), ...changes }, now());
    });
    const { notBefore, delayMinutes } = requireDestination(bundle, id);
    if (notBefore !== current.notBefore || delayMinutes !== current.delayMinutes)
      await reactions.settle();
    return this.#view(bundle, id);
  }

  /** Ends a gallery's link, and makes a new one. */
  async renewLink(actor: Actor, id: number, origin?: string): Promise<DestinationView> {
    const bundle = await this.#asOwner(actor, id, (_bundle, destination) => {
      if (destination.type !== 'gallery')
        throw new AppError('conflict', `Destination ${id} is no gallery, and has no link`);
      return updateDestination(destination, newLink(origin ?? destination.savedAtUrl), now());
    });
    return this.#view(bundle, id);
  }

  async delete(actor: Actor, id: number): Promise<void> {
    await this.#asOwner(actor, id, (bundle) => deleteDestination(bundle, id, now()));
    await this.deps.reactions.settle();
  }

  async test(actor: Actor, id: number): Promise<DestinationTestView> {
    const { connections, endpoints, streams, links } = this.deps;
    const destination = await this.#owned(actor, id);
    const result = await connections.test(() => endpoints.targetOf(destination));
    // It may have pinned a host key.
    if (destination.recipientId !== null) await links.spread(destination.recipientId);
    // A worker, which may be another process, then ends its wait and forgets a refused login.
    if (result.success)
      await streams.bundles.execute(destination.bundleId, (bundle) =>
        wakeDestinations(bundle, [id], now()),
      );
    return result;
  }

  #view(bundle: Bundle | undefined, id: number): DestinationView {
    return destinationView(requireDestination(bundle, id), this.deps.galleryLinks.urlOf);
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

  /** Requirements are checked before the schema, which would follow nesting as deep as it goes. */
  #withOwnKeys(family: Family, input: unknown): unknown {
    if (!isRecord(input)) return input;
    const own = withKeysOf(family, input);
    if (own.requirements === undefined) return own;
    return {
      ...own,
      requirements: checkRequirements(own.requirements ?? [], this.deps.ruleLimits),
    };
  }
}

function commonIn(family: Family, given: DestinationChanges): Partial<CommonSettings> {
  return {
    name: given.name,
    enabled: given.enabled,
    onNameClash: given.on_name_clash,
    filenameTemplate: given.filename_template,
    correctionPrefix: given.correction_prefix?.trim() === '' ? null : given.correction_prefix,
    requirements: given.requirements,
    retryHours: given.retry_hours,
    image: given.image && (sizeKeyOf(given.image) ? given.image : null),
    notBefore: given.not_before,
    delayMinutes: given.delay_minutes === null ? 0 : given.delay_minutes,
    // A server's is part of its login.
    ...(family !== 'server' && { maxConnections: given.max_connections }),
  };
}
