import {
  galleryPictureId,
  galleryPicturesModel,
  type GalleryPicture,
} from '../../../projections/folds/gallery-pictures';
import { jobsModel } from '../../../projections/folds/jobs';
import type { ReadModels } from '../../../projections/read-models';
import { AppError } from '../../common/errors';
import { now } from '../../common/time';
import { isLiveGallery, type Gallery } from '../../domain/destinations/decider';
import type { Galleries, GalleryFileKind } from '../../files/galleries';
import type { StoredEvent } from '../../stores/event-store';
import type { BundleDirectory } from '../log/bundle-directory';
import type { LogFeed } from '../log/feed';
import { Guesses } from './guesses';
import type { GalleryLinks } from './links';

interface Dependencies {
  directory: BundleDirectory;
  readModels: ReadModels;
  feed: LogFeed;
  galleries: Galleries;
  galleryLinks: GalleryLinks;
}

export type GalleryFile = GalleryPicture & { path: string };

const missing = (): AppError => new AppError('not_found', 'Not found');

/** What the holder of a gallery's link may see. There is no user. */
export class GalleryQueries {
  readonly #guesses = new Guesses();

  constructor(private readonly deps: Dependencies) {}

  /** A right link always opens, so that nobody can lock a newsroom out by guessing from its network. */
  async open(token: string, address: string): Promise<Gallery & { url: string }> {
    const { directory, galleryLinks } = this.deps;
    const gallery = (await directory.current()).destinations.get(galleryLinks.idIn(token));
    if (isLiveGallery(gallery, now()) && galleryLinks.opens(token, gallery))
      return { ...gallery, url: galleryLinks.urlOf(gallery) };
    this.#guesses.count(address, token);
    throw missing();
  }

  /** Newest first, without those that were withdrawn. */
  async pictures({ id }: Gallery): Promise<GalleryFile[]> {
    const { readModels, galleries } = this.deps;
    const [all, withdrawn, files] = await Promise.all([
      readModels.all(galleryPicturesModel, { tags: [[`gallery:${id}`]], descending: true }),
      readModels
        .ids(jobsModel, { tags: [['withdrawn'], [`destination:${id}`]] })
        .then((ids) => new Set(ids)),
      galleries.filesOf(id),
    ]);
    return all
      .map((each) => ({ ...each, path: galleries.pathOf(id, each.name, 'full') }))
      .filter(({ jobId, path }) => !withdrawn.has(jobId) && files.has(path));
  }

  async picture({ id }: Gallery, name: string, kind: GalleryFileKind): Promise<GalleryFile> {
    const { readModels, galleries } = this.deps;
    const [picture] = await readModels.get(galleryPicturesModel, [galleryPictureId(id, name)]);
    const [job] = picture ? await readModels.get(jobsModel, [picture.jobId]) : [];
    if (!picture || !job || job.withdrawn) throw missing();
    return { ...picture, path: galleries.pathOf(id, name, kind) };
  }

  /** Calls `listener` whenever the gallery may have changed. Gives the function that ends that. */
  watch({ id }: Gallery, listener: () => void): () => void {
    const concernsIt = ({ type, data }: StoredEvent): boolean =>
      type === 'JobWithdrawn' ||
      type === 'JobRestored' ||
      (data.destinationId === id &&
        ['PictureDelivered', 'DestinationUpdated', 'DestinationDeleted'].includes(type));
    return this.deps.feed.listen({
      onEvents(batch) {
        if (batch.some(concernsIt)) listener();
      },
      onGap: listener,
    });
  }
}
