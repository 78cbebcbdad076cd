import { changesTo, isEmpty } from '../../common/changes';
import { invalid } from '../../common/errors';
import { NO_MAIL_SERVER, type Mailer } from '../../delivery/mail/mailer';
import { RcloneNotSetUp, type Rclone } from '../../delivery/rclone/program';
import type {
  GallerySettings,
  MailSettings,
  RcloneSettings,
} from '../../domain/destinations/events';
import type { DestinationChanges } from '../../domain/destinations/schemas';
import { requireAdmin, type Actor } from '../../domain/users/actor';
import { newLink } from '../galleries/links';

type Settings = GallerySettings | MailSettings | RcloneSettings;

const LISTING_MS = 20_000;

/** The settings of the types that have no login of their own. `origin` is where the user reached us. */
export class OtherDestinations {
  constructor(private readonly deps: { mailer: Mailer; rclone: Rclone }) {}

  async create(
    actor: Actor,
    type: Settings['type'],
    given: DestinationChanges,
    origin: string | undefined,
  ): Promise<Settings> {
    const blanks = {
      gallery: { type: 'gallery', expiresAt: null, ...newLink(null) },
      mail: { type: 'mail', to: '', subject: null },
      rclone: { type: 'rclone', remote: '', remotePath: '' },
    } as const;
    if (type === 'rclone') requireAdmin(actor, 'set up an rclone destination');
    const missing =
      (type === 'mail' && !given.to && 'to') || (type === 'rclone' && !given.remote && 'remote');
    if (missing) throw invalid([{ path: missing, message: `is required for ${type}` }]);
    return {
      ...blanks[type],
      ...(await this.change(actor, blanks[type], given, origin)),
    } as Settings;
  }

  async change(
    actor: Actor,
    current: Settings,
    given: DestinationChanges,
    origin: string | undefined,
  ): Promise<Partial<Settings>> {
    if (current.type === 'gallery') {
      // A link that clients have must not change because its owner saved from another address.
      return changesTo(current, {
        expiresAt: given.expires_at,
        savedAtUrl: current.savedAtUrl ?? origin,
      });
    }
    if (current.type === 'mail') {
      const changes = changesTo(current, {
        to: given.to,
        subject: given.subject === '' ? null : given.subject,
      });
      if (changes.to && !this.deps.mailer.isSetUp)
        throw invalid([{ path: 'destination_type', message: `mail ${NO_MAIL_SERVER}` }]);
      return changes;
    }
    const changes = changesTo(current, { remote: given.remote, remotePath: given.remote_path });
    if (isEmpty(changes)) return {};
    requireAdmin(actor, "change an rclone destination's remote or folder");
    const type = await this.#typeOfRemote(changes.remote ?? current.remote);
    if (type === 's3' && !/[^/]/.test(changes.remotePath ?? current.remotePath))
      throw invalid([{ path: 'remote_path', message: 'must begin with the name of a bucket' }]);
    if (changes.remotePath?.split(/[/\\]/).includes('..'))
      throw invalid([{ path: 'remote_path', message: 'must not hold ".."' }]);
    return changes;
  }

  /** The names that an admin can choose from. */
  async remotes(actor: Actor): Promise<{ name: string; type: string }[]> {
    requireAdmin(actor, 'list the rclone remotes');
    return [...(await this.#remotes())].map(([name, type]) => ({ name, type }));
  }

  async #typeOfRemote(name: string): Promise<string> {
    const remotes = await this.#remotes();
    const type = remotes.get(name);
    if (type) return type;
    const choices = [...remotes.keys()];
    const message = `is not in the file of IMAGEBUNDLE_RCLONE_CONFIG, which has ${choices.join(', ') || 'no remote'}. \`rclone config\` adds one`;
    throw invalid([{ path: 'remote', message, choices }]);
  }

  #remotes(): Promise<Map<string, string>> {
    return this.deps.rclone.remotes(AbortSignal.timeout(LISTING_MS)).catch((error: unknown) => {
      throw error instanceof RcloneNotSetUp
        ? invalid([{ path: 'remote', message: error.message }])
        : error;
    });
  }
}
