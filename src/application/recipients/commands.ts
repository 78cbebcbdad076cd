import { AppError, invalid, notFound } from '../../common/errors';
import { isRecord, withoutKeys } from '../../common/inputs';
import { parseInput } from '../../common/schema';
import { now } from '../../common/time';
import { requireOwned } from '../../domain/bundles/access';
import { requireDestination, wakeDestinations } from '../../domain/bundles/decider';
import { isServer } from '../../domain/destinations/decider';
import { ownLogin, type DestinationTestView } from '../../domain/destinations/schemas';
import { requireRecipient, type Recipient } from '../../domain/recipients/decider';
import {
  newRecipientSchema,
  recipientChangesSchema,
  type RecipientView,
} from '../../domain/recipients/schemas';
import { recipientView } from '../../domain/recipients/view';
import { requireAdmin, type Actor } from '../../domain/users/actor';
import { userWithId } from '../../domain/users/decider';
import { ANSWER_ONLY_KEYS, refuseKeys, type Connections } from '../destinations/connections';
import type { Endpoints } from '../destinations/endpoints';
import type { BacklogRetries } from '../jobs/backlog-retries';
import type { BundleDirectory } from '../log/bundle-directory';
import type { Streams } from '../log/streams';
import type { RecipientLinks } from './links';

interface Dependencies {
  streams: Streams;
  directory: BundleDirectory;
  connections: Connections;
  endpoints: Endpoints;
  links: RecipientLinks;
  backlogs: BacklogRetries;
}

const withOwnLoginSchema = newRecipientSchema.extend(ownLogin);

export class RecipientCommands {
  constructor(private readonly deps: Dependencies) {}

  async create(actor: Actor, input: unknown): Promise<RecipientView> {
    const { connections, links } = this.deps;
    if (isRecord(input) && input.from_destination_id !== undefined)
      return recipientView(await this.#createFromDestination(actor, input));
    const given = parseInput(withOwnLoginSchema, input);
    const ownerId = await this.#ownerAfter(actor, actor.id, given.owner_id);
    const connection = await connections.create(actor, given);
    return recipientView(await links.create({ ...connection, name: given.name, ownerId }));
  }

  async update(actor: Actor, id: number, input: unknown): Promise<RecipientView> {
    const current = await this.#load(actor, id);
    const given = parseInput(recipientChangesSchema, withoutKeys(input, ANSWER_ONLY_KEYS));
    await this.#ownerAfter(actor, current.ownerId, given.owner_id);
    await this.deps.connections.checkKey(given, current);
    const naming = { name: given.name, ownerId: given.owner_id };
    return recipientView(await this.deps.links.change(actor, id, given, naming));
  }

  async delete(actor: Actor, id: number): Promise<void> {
    await this.#load(actor, id);
    const ids = (await this.deps.links.destinationsOn(id)).map((each) => each.id);
    if (ids.length > 0) {
      throw new AppError(
        'conflict',
        `Recipient ${id} is in use. First delete its destinations, or give them another login: ${ids.slice(0, 20).join(', ')}`,
      );
    }
    await this.deps.streams.recipients.execute(id, (state) => {
      requireRecipient(actor, state, id);
      return [{ type: 'RecipientDeleted', at: now(), recipientId: id }];
    });
  }

  async test(actor: Actor, id: number): Promise<DestinationTestView> {
    const { connections, endpoints, links, streams } = this.deps;
    const recipient = await this.#load(actor, id);
    const result = await connections.test(() => endpoints.ofRecipient(recipient));
    // It may have pinned a host key.
    await links.spread(id);
    for (const each of result.success ? await links.destinationsOn(id) : [])
      await streams.bundles.execute(each.bundleId, (bundle) =>
        wakeDestinations(bundle, [each.id], now()),
      );
    return result;
  }

  /** Sends all that failed at its destinations, and wakes what is waiting there. */
  async retry(actor: Actor, id: number): Promise<{ retried: number }> {
    await this.#load(actor, id);
    return this.deps.backlogs.retry(actor, await this.deps.links.destinationsOn(id));
  }

  async #createFromDestination(actor: Actor, input: unknown): Promise<Recipient> {
    const { streams, directory, links } = this.deps;
    const given = parseInput(newRecipientSchema, input);
    const { from_destination_id: id = 0 } = given;
    const stored = await streams.bundles.load(await directory.bundleIdOf(id));
    const bundle = requireOwned(actor, stored, notFound('Destination', id));
    const destination = requireDestination(bundle, id);
    refuseKeys(given, 'from_destination_id');
    if (!isServer(destination))
      throw invalid([
        {
          path: 'from_destination_id',
          message: `is a ${destination.type} destination, which has no login`,
        },
      ]);
    if (destination.recipientId !== null)
      throw new AppError('conflict', `Destination ${id} has a recipient already`);
    const ownerId = await this.#ownerAfter(actor, bundle.ownerId, given.owner_id);
    return links.createFrom(destination, { name: given.name ?? destination.name, ownerId });
  }

  async #ownerAfter(actor: Actor, usualId: number, givenId = usualId): Promise<number> {
    if (givenId === usualId) return usualId;
    requireAdmin(actor, 'give a recipient to another user');
    if (!userWithId(await this.deps.streams.users.load('all'), givenId))
      throw invalid([{ path: 'owner_id', message: `user ${givenId} does not exist` }]);
    return givenId;
  }

  async #load(actor: Actor, id: number): Promise<Recipient> {
    return requireRecipient(actor, await this.deps.streams.recipients.load(id), id);
  }
}
