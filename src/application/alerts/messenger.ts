import { post } from '../../delivery/alerts/post';
import { postFor } from '../../delivery/alerts/requests';
import type { Mailer } from '../../delivery/mail/mailer';
import type { Channel } from '../../domain/alerts/channels';
import type { OpenChannel } from '../../domain/alerts/check';
import type { Alert } from '../../domain/alerts/events';
import type { Vault } from '../../secrets/vault';
import type { Endpoints } from '../destinations/endpoints';

interface Dependencies {
  vault: Vault;
  endpoints: Endpoints;
  mailer: Mailer;
  /** The base of links, given the address at which a channel was saved. */
  publicUrl: (savedAtUrl: string | null) => string;
}

/** Others have it, so it is not to be tried again. */
export class PartlySent extends Error {}

/** Sends one alert on one channel. */
export class Messenger {
  constructor(private readonly deps: Dependencies) {}

  open({ type, sealedUrl, to, sealedSecret, causes }: Channel): OpenChannel {
    const { vault } = this.deps;
    return {
      type,
      to,
      causes,
      url: sealedUrl && vault.open(sealedUrl),
      secret: sealedSecret && vault.open(sealedSecret),
    };
  }

  async send(channel: Channel, alert: Alert): Promise<void> {
    const { endpoints, mailer, publicUrl } = this.deps;
    const { url, to, ...opened } = this.open(channel);
    const link = publicUrl(channel.savedAtUrl) + alert.path;
    if (url)
      return post(
        postFor({ ...opened, url }, alert, link),
        endpoints.mayBePrivate(channel.addressSetByAdmin),
      );
    // With the same id, a mail program shows one that was sent twice once.
    const messageId = `<${alert.id}.${channel.id}@imagebundle.invalid>`;
    const refused = await mailer.send({
      to: to ?? '',
      subject: alert.title,
      text: `${alert.text}\n\n${link}\n`,
      messageId,
    });
    if (refused.length > 0)
      throw new PartlySent(`Sent, but the mail server refused ${refused.join(', ')}`);
  }
}
