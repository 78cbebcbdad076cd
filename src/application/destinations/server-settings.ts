import { changesTo, isEmpty } from '../../common/changes';
import { AppError, invalid } from '../../common/errors';
import { parseInput } from '../../common/schema';
import { folderProblem } from '../../delivery/charset';
import type { ServerDestination } from '../../domain/destinations/decider';
import type { ConnectionSettings, ServerSettings } from '../../domain/destinations/events';
import {
  newDestinationSchema,
  ownLogin,
  type ConnectionChanges,
  type DestinationChanges,
} from '../../domain/destinations/schemas';
import {
  linkTo,
  mayUse,
  NO_LINK,
  requireRecipient,
  type Link,
  type Recipient,
} from '../../domain/recipients/decider';
import type { Actor } from '../../domain/users/actor';
import type { Streams } from '../log/streams';
import type { RecipientLinks } from '../recipients/links';
import { refuseKeys, type Connections } from './connections';

export type ServerChanges = DestinationChanges & ConnectionChanges;

const withOwnLoginSchema = newDestinationSchema.extend(ownLogin);

/** The settings of an FTP or SFTP destination, whose login is its own or a recipient's. */
export class ServerDestinations {
  constructor(
    private readonly deps: { streams: Streams; connections: Connections; links: RecipientLinks },
  ) {}

  async create(
    actor: Actor,
    given: ServerChanges,
  ): Promise<ServerSettings & Link & { name: string }> {
    const { recipient_id: id, remote_path: remotePath = '', temp_name: tempName = true } = given;
    const login = id ? await this.#newLink(actor, id, given) : await this.#newLogin(actor, given);
    checkFolder({ ...login, remotePath });
    return { ...login, remotePath, tempName };
  }

  /** Changes its recipient if that is meant, and gives what to change in the destination as it then is. */
  async change(
    actor: Actor,
    current: ServerDestination,
    given: ServerChanges,
  ): Promise<(latest: ServerDestination) => Partial<ServerSettings & Link>> {
    const { recipient_id: recipientId = current.recipientId } = given;
    const link = await this.#linkAfter(actor, current, recipientId, given);
    return (latest) => {
      if (latest.recipientId !== current.recipientId)
        throw new AppError(
          'conflict',
          `Destination ${current.id} has just got another recipient. Try again`,
        );
      const login = recipientId === null ? this.deps.connections.change(actor, latest, given) : {};
      const wanted = changesTo<ServerSettings & Link>(latest, {
        remotePath: given.remote_path,
        tempName: given.temp_name,
        ...login,
        ...link,
      });
      checkFolder({ ...latest, ...wanted });
      return wanted;
    };
  }

  async #newLogin(
    actor: Actor,
    given: ServerChanges,
  ): Promise<ConnectionSettings & Link & { name: string }> {
    const { name, host, username } = parseInput(withOwnLoginSchema, given);
    return {
      ...(await this.deps.connections.create(actor, { ...given, host, username })),
      ...NO_LINK,
      name,
    };
  }

  async #newLink(
    actor: Actor,
    id: number,
    given: ServerChanges,
  ): Promise<ConnectionSettings & Link & { name: string }> {
    const recipient = await this.#recipient(actor, id);
    refuseKeys(given, 'recipient_id');
    return { ...linkTo(recipient), name: recipient.name };
  }

  /** Carries out what a PUT means for a recipient, and gives the settings of any new link. */
  async #linkAfter(
    actor: Actor,
    current: ServerDestination,
    recipientId: number | null,
    given: ServerChanges,
  ): Promise<Partial<Link & ConnectionSettings>> {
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
}

function checkFolder({
  remotePath,
  charset,
}: Pick<ServerSettings, 'remotePath' | 'charset'>): void {
  const message = folderProblem(remotePath, charset);
  if (message) throw invalid([{ path: 'remote_path', message }]);
}
