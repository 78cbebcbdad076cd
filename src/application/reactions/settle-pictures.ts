import { inGroups } from '../../common/in-groups';
import type { EventOf } from '../../domain/catalogue';
import type { ImageKey } from '../../domain/pictures/image';
import { imageKeyOf, type Streams } from '../log/streams';
import type { PictureLog } from '../pictures/picture-log';
import type { Reaction } from './reactions';

type Change = EventOf<
  | 'VersionUploaded'
  | 'ImageWithdrawn'
  | 'ImageRestored'
  | 'DeliveryCancelled'
  | 'RoutingCancelled'
  | 'JobStopped'
>;

/**
 * Whoever changes a picture settles it at once. This makes up for a crash in between, and on its
 * first reading of the log it links the versions that an earlier release stored.
 */
export function settlePictures({
  streams,
  pictures,
}: {
  streams: Streams;
  pictures: PictureLog;
}): Reaction<Change> {
  return {
    name: 'settle-pictures',
    events: {
      VersionUploaded: true,
      ImageWithdrawn: true,
      ImageRestored: true,
      DeliveryCancelled: true,
      RoutingCancelled: true,
      JobStopped: true,
    },
    async react(events, stored) {
      const images = new Map<string, ImageKey>();
      const note = (key: ImageKey | undefined) =>
        key && images.set(streams.images.streamOf(key), key);
      // Nearly every image has one event, its only upload.
      for (const { stream, revision } of stored) if (revision > 0) note(imageKeyOf(stream));
      const jobIds = new Set(events.flatMap((event) => ('jobId' in event ? event.jobId : [])));
      await inGroups([...jobIds], async (id) => void note(await streams.jobs.load(id)));
      await inGroups([...images.values()], (key) => pictures.settle(key));
    },
  };
}
