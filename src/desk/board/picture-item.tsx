import { memo, type ReactElement } from 'react';
import { Link } from 'wouter';
import type { Destination, Job } from '../api/types';
import { editorHref } from '../captions/address';
import { Chip } from '../ui/status';
import { Thumbnail } from '../ui/thumbnail';
import { splitName, tellingPart } from '../words/captions';
import { asText, atClock, clock } from '../words/format';
import { DELIVERY_WORDS, hasArrived, isWaiting, progressOf, type Wording } from '../words/statuses';
import { pictureHref } from './address';
import { itemIdOf } from './place';

interface Props {
  job: Job;
  search: string;
  isGrid: boolean;
  canAct: boolean;
  bundleName: string | undefined;
  destinations: Destination[] | undefined;
  /** Nothing unless pictures are being selected. */
  isSelected: boolean | undefined;
  onToggle: (jobId: string, extend: boolean) => void;
  onOpen: (pictureId: string) => void;
}

/** One picture, by its current job: a row of the list, or a tile of the grid. */
export const PictureItem = memo(function PictureItem(props: Props) {
  const { job, search, isGrid, bundleName, destinations, isSelected, onToggle, onOpen } = props;
  const { id, picture_id, filename, created_at, uploader, versions = 1 } = job;
  const { tone, words } = progressOf(job);
  const opensEditor = job.status === 'review' && props.canAct;
  const [start, end] = splitName(filename);
  return (
    <li id={itemIdOf(picture_id)} className={job.withdrawn ? 'job withdrawn' : 'job'}>
      {isSelected !== undefined && (
        <label className="pick">
          <input
            type="checkbox"
            aria-label={`Select ${filename}`}
            checked={isSelected}
            onChange={({ nativeEvent }) =>
              onToggle(id, nativeEvent instanceof MouseEvent && nativeEvent.shiftKey)
            }
          />
        </label>
      )}
      <div className="frame">
        <Thumbnail jobId={id} large={isGrid && devicePixelRatio > 1.25} />
        {versions > 1 && <span className="stamp">{versions} versions</span>}
      </div>
      <div className="about">
        <div className="name">
          <Link
            href={opensEditor ? editorHref(id, search) : pictureHref(id, search)}
            aria-label={filename}
            title={filename}
            tabIndex={isSelected === undefined ? undefined : -1}
            onClick={() => onOpen(picture_id)}
          >
            <span>{start}</span>
            <span>{end}</span>
          </Link>
          <time dateTime={created_at}>{clock(created_at)}</time>
        </div>
        <Caption job={job} />
        <p className="origin">{[uploader, bundleName].filter(Boolean).join(' · ')}</p>
      </div>
      <div className="chips">
        <strong className={`progress ${tone}`}>{words}</strong>
        {chipsOf(job, destinations).map((chip) => (
          <Chip key={chip.id} tone={chip.tone}>
            {chip.name}
            <span className={chip.tone === 'good' ? 'unseen' : undefined}>: {chip.words}</span>
          </Chip>
        ))}
      </div>
    </li>
  );
});

/** People whom the caption does not name come before it. */
function Caption({ job: { metadata, status } }: { job: Job }): ReactElement {
  const caption = tellingPart(asText(metadata.caption));
  const people = [metadata.persons_shown ?? []]
    .flat()
    .filter((name) => !caption.toLowerCase().includes(name.toLowerCase()));
  const text = [asText(people), caption].filter(Boolean).join(' · ');
  return (
    <p className={text ? 'caption' : 'caption muted'}>
      {text || (status === 'pending' ? '…' : 'No caption')}
    </p>
  );
}

function chipsOf(
  job: Job,
  destinations: Destination[] = [],
): (Wording & { id: number; name: string })[] {
  const find = (id: number) => destinations.find((each) => each.id === id);
  const deliveries = job.distributions.map((delivery) => {
    const { destination_id: id, destination_name: name, status, next_attempt_at } = delivery;
    if (job.withdrawn && hasArrived(delivery))
      return {
        id,
        name,
        tone: 'note' as const,
        words: find(id)?.gallery_url ? 'taken off' : 'has it',
      };
    if (isWaiting(delivery) && find(id)?.enabled === false)
      return { id, name, tone: 'held' as const, words: 'paused' };
    if (status === 'scheduled' && next_attempt_at)
      return { id, name, tone: 'busy' as const, words: `goes ${atClock(next_attempt_at)}` };
    return { id, name, ...DELIVERY_WORDS[status] };
  });
  if (job.withdrawn) return deliveries.filter(({ tone }) => tone === 'note');
  const nearMisses = job.near_misses.map((id) => ({
    id,
    name: find(id)?.name ?? 'A destination',
    tone: 'astray' as const,
    words: 'near miss',
  }));
  return [...deliveries, ...nearMisses];
}
