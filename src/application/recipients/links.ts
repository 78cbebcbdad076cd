import { isDeepStrictEqual } from 'node:util';
import { AppError, invalid } from '../../common/errors';
import { now } from '../../common/time';
import { folderProblem } from '../../delivery/charset';
import { destinationOf } from '../../domain/bundles/decider';
import { connectionOf } from '../../domain/destinations/connection';
import {
  isServer,
  updateDestination,
  type ServerDestination,
} from '../../domain/destinations/decider';
import type { ConnectionChanges } from '../../domain/destinations/schemas';
import {
  followRecipient,
  linkTo,
  requireRecipient,
  updateRecipient,
  type Recipient,
} from '../../domain/recipients/decider';
import type { RecipientSettings } from '../../domain/recipients/events';
import type { Actor } from '../../domain/users/actor';
import type { Connections } from '../destinations/connections';
import type { BundleDirectory } from '../log/bundle-directory';
import type { Streams } from '../log/streams';

type Naming = Pick<RecipientSettings, 'name' | 'ownerId'>;

/** Keeps recipients and their destinations in line. */
export class RecipientLinks {
  constructor(
    private readonly deps: {
      streams: Streams;
      directory: BundleDirectory;
      connections: Connections;
    },
  ) {}

  async destinationsOn(recipientId: number): Promise<ServerDestination[]> {
    const { destinations } = await this.deps.directory.current();
    return [...destinations.values()]
      .filter(isServer)
      .filter((each) => each.recipientId === recipientId);
  }

  async create(settings: RecipientSettings): Promise<Recipient> {
    const { streams } = this.deps;
    const at = now();
    const recipientId = await streams.ids.next('recipient', at);
    await streams.recipients.execute(recipientId, () => [
      { type: 'RecipientCreated', at, recipientId, settings },
    ]);
    return { ...settings, id: recipientId, version: 1, createdAt: at, updatedAt: at };
  }

  /** Makes a recipient of a destination's login, and links the destination to it. */
  async createFrom(destination: ServerDestination, naming: Naming): Promise<Recipient> {
    const recipient = await this.create({ ...connectionOf(destination), ...naming });
    try {
      await this.link(destination, recipient);
    } catch (error) {
      const { id: recipientId } = recipient;
      await this.deps.streams.recipients.execute(recipientId, () => [
        { type: 'RecipientDeleted', at: now(), recipientId },
      ]);
      throw error;
    }
    return recipient;
  }

  /** For a recipient with the login that the destination was seen to have. */
  async link(seen: ServerDestination, recipient: Recipient): Promise<void> {
    await this.deps.streams.bundles.execute(seen.bundleId, (bundle) => {
      const destination = destinationOf(bundle, seen.id);
      if (
        destination?.recipientId !== null ||
        !isServer(destination) ||
        !isDeepStrictEqual(connectionOf(destination), connectionOf(seen))
      )
        throw new AppError('conflict', `Destination ${seen.id} has just been changed. Try again`);
      return updateDestination(destination, linkTo(recipient), now());
    });
  }

  /** The folder of destination `checkedId` has been checked against any new charset. */
  async change(
    actor: Actor,
    id: number,
    given: ConnectionChanges,
    naming: Partial<Naming>,
    checkedId?: number,
  ): Promise<Recipient> {
    const { streams, connections } = this.deps;
    for (const each of given.charset ? await this.destinationsOn(id) : []) {
      const problem =
        each.id !== checkedId && folderProblem(each.remotePath, given.charset ?? each.charset);
      if (problem)
        throw invalid([
          {
            path: 'charset',
            message: `does not suit the folder of destination ${each.id}: ${problem}`,
          },
        ]);
    }
    const changed = await streams.recipients.execute(id, (state) => {
      const recipient = requireRecipient(actor, state, id);
      return updateRecipient(
        recipient,
        { ...naming, ...connections.change(actor, recipient, given) },
        now(),
      );
    });
    await this.spread(id);
    return requireRecipient(actor, changed, id);
  }

  /** Brings a recipient's destinations up to date. */
  async spread(recipientId: number): Promise<void> {
    const { streams } = this.deps;
    const destinations = await this.destinationsOn(recipientId);
    const recipient = await streams.recipients.load(recipientId);
    for (const { id, bundleId, recipientVersion } of destinations) {
      if (recipientVersion === recipient?.version) continue;
      await streams.bundles.execute(bundleId, (bundle) => {
        const destination = destinationOf(bundle, id);
        return destination ? followRecipient(destination, recipientId, recipient, now()) : [];
      });
    }
  }
}
