import { randomBytes, randomUUID } from 'node:crypto';
import { isIP } from 'node:net';
import { changesTo, isEmpty } from '../../common/changes';
import { invalid, messageOf } from '../../common/errors';
import { withoutKeys } from '../../common/inputs';
import { parseInput } from '../../common/schema';
import { now } from '../../common/time';
import { addressProblem } from '../../delivery/guard';
import { NO_MAIL_SERVER, type Mailer } from '../../delivery/mail/mailer';
import { requireChannel, usualCauses, type Channel } from '../../domain/alerts/channels';
import { checkChannel, type OpenChannel } from '../../domain/alerts/check';
import type { ChannelSettings } from '../../domain/alerts/events';
import {
  channelChangesSchema,
  newChannelSchema,
  type ChannelChanges,
  type ChannelTestView,
  type ChannelView,
} from '../../domain/alerts/schemas';
import { channelView } from '../../domain/alerts/view';
import { testAlert } from '../../domain/alerts/wording';
import { requireReadable } from '../../domain/bundles/access';
import type { Actor } from '../../domain/users/actor';
import type { Vault } from '../../secrets/vault';
import type { Endpoints } from '../destinations/endpoints';
import type { Streams } from '../log/streams';
import type { Messenger } from './messenger';

interface Dependencies {
  streams: Streams;
  vault: Vault;
  endpoints: Endpoints;
  mailer: Mailer;
  messenger: Messenger;
}

const ANSWER_ONLY_KEYS = [
  'id',
  'has_secret',
  'last_sent_at',
  'last_error',
  'created_at',
  'updated_at',
];
const MOST_PER_USER = 50;

/** A user's alert channels. They are few, so they are read from the log. `origin` is where the user reached us. */
export class AlertChannels {
  constructor(private readonly deps: Dependencies) {}

  async list(actor: Actor): Promise<ChannelView[]> {
    return Promise.all((await this.#ownedBy(actor)).map((each) => this.#view(each)));
  }

  async get(actor: Actor, id: number): Promise<ChannelView> {
    return this.#view(await this.#load(actor, id));
  }

  async create(actor: Actor, input: unknown, origin: string | undefined): Promise<ChannelView> {
    const { streams } = this.deps;
    const given = parseInput(newChannelSchema, input);
    if ((await this.#ownedBy(actor)).length >= MOST_PER_USER)
      throw invalid([
        { path: '', message: `You have ${MOST_PER_USER} alert channels. First delete one` },
      ]);
    await this.#checkBundle(actor, given);
    const blank = {
      type: given.type,
      url: null,
      to: null,
      secret: null,
      causes: usualCauses(actor),
    };
    const { wanted, madeSecret } = this.#checked(actor, blank, given);
    const settings: ChannelSettings = {
      ...this.#sealed(actor, wanted),
      ...{ ownerId: actor.id, bundleId: given.bundle_id ?? null, savedAtUrl: origin ?? null },
    };
    const channelId = await streams.ids.next('channel', now());
    await streams.channels.execute('all', () => [
      { type: 'ChannelCreated', at: now(), channelId, settings },
    ]);
    return { ...(await this.get(actor, channelId)), secret: madeSecret };
  }

  async update(
    actor: Actor,
    id: number,
    input: unknown,
    origin: string | undefined,
  ): Promise<ChannelView> {
    const { streams, messenger } = this.deps;
    await this.#load(actor, id);
    const given = parseInput(channelChangesSchema, withoutKeys(input, ANSWER_ONLY_KEYS));
    await this.#checkBundle(actor, given);
    let secret: string | undefined;
    await streams.channels.execute('all', (channels) => {
      const channel = requireChannel(actor, channels, id);
      const current = messenger.open(channel);
      // What was read back may be sent back.
      const url = given.url === channel.host ? undefined : given.url;
      // A token for one kind of receiver is not for another.
      const kept =
        (given.type ?? channel.type) === channel.type
          ? current
          : { ...current, url: null, to: null, secret: null };
      const { wanted, madeSecret } = this.#checked(actor, kept, { ...given, url });
      secret = madeSecret;
      const changes = changesTo<ChannelSettings>(channel, {
        ...(isEmpty(changesTo(current, wanted)) ? {} : this.#sealed(actor, wanted)),
        ...{ bundleId: given.bundle_id, savedAtUrl: origin },
      });
      return isEmpty(changes)
        ? []
        : [{ type: 'ChannelUpdated', at: now(), channelId: id, changes }];
    });
    return { ...(await this.get(actor, id)), secret };
  }

  async delete(actor: Actor, id: number): Promise<void> {
    await this.deps.streams.channels.execute('all', (channels) => {
      requireChannel(actor, channels, id);
      return [{ type: 'ChannelDeleted', at: now(), channelId: id }];
    });
  }

  async test(actor: Actor, id: number): Promise<ChannelTestView> {
    const channel = await this.#load(actor, id);
    const alert = testAlert(randomUUID(), now());
    try {
      await this.deps.messenger.send(channel, alert);
    } catch (error) {
      return { success: false, message: messageOf(error) };
    }
    await this.deps.streams.outboxes.execute(id, () => [
      { type: 'AlertSent', at: now(), channelId: id, alertId: alert.id },
    ]);
    return { success: true, message: `A test was sent to ${channel.to ?? channel.host}` };
  }

  #checked(
    actor: Actor,
    current: OpenChannel,
    given: ChannelChanges,
  ): { wanted: OpenChannel; madeSecret?: string } {
    const { type, url, to, secret, causes } = given;
    const wanted = {
      ...current,
      ...changesTo(current, {
        type,
        url,
        to,
        secret: secret === '' ? null : secret,
        causes: causes && [...new Set(causes)],
      }),
    };
    checkChannel(actor, wanted);
    if (wanted.type === 'mail' && !this.deps.mailer.isSetUp)
      throw invalid([{ path: 'type', message: `mail ${NO_MAIL_SERVER}` }]);
    const host = wanted.url ? new URL(wanted.url).hostname.replace(/^\[|\]$/g, '') : '';
    // An early, clear answer. What counts is the check of the address that is dialled.
    const message = isIP(host)
      ? addressProblem(host, this.deps.endpoints.mayBePrivate(actor.isAdmin))
      : undefined;
    if (message) throw invalid([{ path: 'url', message }]);
    if (wanted.type !== 'webhook' || wanted.secret) return { wanted };
    const madeSecret = `whsec_${randomBytes(32).toString('base64')}`;
    return { wanted: { ...wanted, secret: madeSecret }, madeSecret };
  }

  #sealed(
    actor: Actor,
    { url, secret, ...plain }: OpenChannel,
  ): Omit<ChannelSettings, 'ownerId' | 'bundleId' | 'savedAtUrl'> {
    const { vault } = this.deps;
    return {
      ...plain,
      sealedUrl: url ? vault.seal(url) : null,
      host: url ? new URL(url).hostname : null,
      addressSetByAdmin: actor.isAdmin,
      sealedSecret: secret && vault.seal(secret),
    };
  }

  async #checkBundle(actor: Actor, { bundle_id: id }: ChannelChanges): Promise<void> {
    if (id) requireReadable(actor, await this.deps.streams.bundles.load(id), id);
  }

  async #ownedBy(actor: Actor): Promise<Channel[]> {
    return (await this.deps.streams.channels.load('all')).filter(
      ({ ownerId }) => ownerId === actor.id,
    );
  }

  async #load(actor: Actor, id: number): Promise<Channel> {
    return requireChannel(actor, await this.deps.streams.channels.load('all'), id);
  }

  async #view(channel: Channel): Promise<ChannelView> {
    return channelView(channel, await this.deps.streams.outboxes.load(channel.id));
  }
}
