import type { Content } from '../../common/content';
import { AppError, messageOf, systemCodeOf } from '../../common/errors';
import { now } from '../../common/time';
import { GALLERY_EXPIRED } from '../../domain/destinations/gallery';
import type { Shown } from '../../domain/jobs/events';
import { checkRemoteName } from '../checks';
import { DeliveryError, type Sender, type TargetOf } from '../types';
import { failure, failureMessage } from '../wording';

export interface GalleryStore {
  /** `beforeShowing` is called ahead of the step that cannot be undone. */
  put(
    galleryId: number,
    name: string,
    content: Content,
    signal: AbortSignal,
    beforeShowing: () => void,
  ): Promise<Omit<Shown, 'caption'>>;
}

/** A gallery is a folder on our own disk. Its page lists what the log says has arrived there. */
export function gallerySender(store: GalleryStore): Sender<TargetOf<'gallery'>> {
  const expiry = ({ expiresAt }: TargetOf<'gallery'>) =>
    expiresAt !== null && expiresAt <= now()
      ? failure('transfer', GALLERY_EXPIRED, false)
      : undefined;
  return {
    async send(gallery, { content, remoteName, words, onNoReturn }, signal) {
      checkRemoteName(remoteName);
      const expired = expiry(gallery);
      if (expired) throw expired;
      let onFailure: ((wasRefused: boolean) => void) | undefined;
      try {
        const shown = await store.put(
          gallery.id,
          remoteName,
          content,
          signal,
          () => (onFailure = onNoReturn?.(remoteName)),
        );
        return { remotePath: remoteName, shown: { ...shown, caption: words?.caption ?? null } };
      } catch (error) {
        onFailure?.(true);
        signal.throwIfAborted();
        const isFull =
          systemCodeOf(error) === 'ENOSPC' ||
          (error instanceof AppError && error.code === 'disk_full');
        if (error instanceof AppError && !isFull) throw error;
        const words = isFull
          ? "no space is left on the server's disk"
          : `our copy cannot be stored (${systemCodeOf(error) ?? messageOf(error)})`;
        throw new DeliveryError(
          'transfer',
          failureMessage('transfer', words),
          true,
          isFull ? 'server' : 'picture',
        );
      }
    },
    test(gallery) {
      const message = expiry(gallery)?.message;
      return Promise.resolve({
        success: !message,
        message: message ?? 'The gallery is open to all who have its link',
      });
    },
  };
}
