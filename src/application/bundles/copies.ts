import { notFound } from '../../common/errors';
import { parseInput } from '../../common/schema';
import { now } from '../../common/time';
import { requireOwned } from '../../domain/bundles/access';
import { copyBundle } from '../../domain/bundles/copy';
import type { Bundle } from '../../domain/bundles/decider';
import { bundleCopySchema, type BundleView } from '../../domain/bundles/schemas';
import { bundleView } from '../../domain/bundles/view';
import { isServer } from '../../domain/destinations/decider';
import type { Recipient } from '../../domain/recipients/decider';
import type { Actor } from '../../domain/users/actor';
import { updateUser } from '../../domain/users/decider';
import type { Endpoints } from '../destinations/endpoints';
import { newLink } from '../galleries/links';
import type { Streams } from '../log/streams';
import type { RecipientLinks } from '../recipients/links';

export class BundleCopies {
  constructor(
    private readonly deps: { streams: Streams; links: RecipientLinks; endpoints: Endpoints },
  ) {}

  /** The copy is stored whole or not at all. */
  async copy(actor: Actor, id: number, input: unknown, origin?: string): Promise<BundleView> {
    const { streams } = this.deps;
    const load = async () =>
      requireOwned(actor, await streams.bundles.load(id), notFound('Bundle', id));
    const first = await load();
    const { name, make_default } = parseInput(bundleCopySchema, input);
    await this.#giveRecipients(first);
    const source = await load();
    const newIds = new Map<number, number>();
    for (const each of inOrder(source))
      newIds.set(each.id, await streams.ids.next('destination', now()));
    const bundleId = await streams.ids.next('bundle', now());
    const copy = await streams.bundles.execute(bundleId, () =>
      copyBundle(
        source,
        { bundleId, name, newIds, newLink: (old) => newLink(origin ?? old.savedAtUrl) },
        now(),
      ),
    );
    if (!copy) throw notFound('Bundle', bundleId);
    if (make_default)
      await streams.users.execute('all', (users) =>
        updateUser(users, actor.id, { defaultBundleId: bundleId }, now()),
      );
    return bundleView(copy);
  }

  /** Destinations with one login get one. */
  async #giveRecipients(bundle: Bundle): Promise<void> {
    const { links, endpoints } = this.deps;
    const made: Recipient[] = [];
    for (const destination of inOrder(bundle)
      .filter(isServer)
      .filter(({ recipientId }) => recipientId === null)) {
      const same = made.find((each) => endpoints.areAlike(each, destination));
      if (same) await links.link(destination, same);
      else
        made.push(
          await links.createFrom(destination, { name: destination.name, ownerId: bundle.ownerId }),
        );
    }
  }
}

function inOrder({ destinations }: Bundle): Bundle['destinations'] {
  return destinations.toSorted((a, b) => a.id - b.id);
}
