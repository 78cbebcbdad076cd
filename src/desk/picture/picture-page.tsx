import { ChevronLeft, Maximize2 } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { Link } from 'wouter';
import { hasStatus } from '../api/problem';
import { useRights } from '../api/rights';
import type { Job } from '../api/types';
import { withSearch } from '../board/address';
import { useAddress } from '../board/use-address';
import { EditLink } from '../captions/edit-link';
import { Memo } from '../captions/memo';
import { useJob } from '../live/use-jobs';
import { DownloadButton } from '../ui/download-button';
import { Loaded, NotFound, useTitle } from '../ui/page';
import { Chip } from '../ui/status';
import { Thumbnail } from '../ui/thumbnail';
import { asText, clock, fileSize } from '../words/format';
import { progressOf, type Wording } from '../words/statuses';
import { Deliveries } from './deliveries';
import { Metadata } from './metadata';
import { Stepper, useNeighbours } from './neighbours';
import { Timeline } from './timeline';
import { useHistory, usePicture } from './use-picture';
import { Versions } from './versions';
import { Viewer } from './viewer';

const REPLACED: Wording = { tone: 'off', words: 'Replaced' };

/** It outlives a step to the next picture, so the focus and the large view stay. */
export function PicturePage({ id }: { id: string }): ReactElement {
  const query = useJob(id);
  const { search } = useAddress();
  const neighbours = useNeighbours(query.data);
  const [isLarge, setLarge] = useState(false);
  if (hasStatus(query.error, 404)) return <NotFound what="picture" />;
  return (
    <div className="stack">
      <div className="row spread steps-bar">
        <Link className="back" href={withSearch('/', search)}>
          <ChevronLeft aria-hidden />
          Board
        </Link>
        <Stepper {...neighbours} />
      </div>
      <Loaded query={query}>
        {(job) => (
          <>
            <Picture key={job.id} job={job} onEnlarge={() => setLarge(true)} />
            {isLarge && <Viewer {...{ job, neighbours }} onClose={() => setLarge(false)} />}
          </>
        )}
      </Loaded>
    </div>
  );
}

function Picture({ job, onEnlarge }: { job: Job; onEnlarge: () => void }): ReactElement {
  const { id, filename, uploader, created_at, size } = job;
  useTitle(filename);
  const { bundle } = useRights()(job);
  const picture = usePicture(job);
  const history = useHistory(job);
  const { tone, words } = job.replaced_by === null ? progressOf(job) : REPLACED;
  const caption = asText(job.metadata.caption);
  return (
    <div className="picture-page">
      <header className="row">
        <h1>{filename}</h1>
        <Chip tone={tone}>{words}</Chip>
      </header>
      <div className="column">
        <div className="card stack picture">
          <button type="button" className="enlarge" aria-label="Large view" onClick={onEnlarge}>
            <Thumbnail large jobId={id} />
            <Maximize2 aria-hidden />
          </button>
          <p className={caption ? 'full-caption' : 'muted'}>{caption || 'No caption'}</p>
          {job.has_memo && <Memo jobId={id} />}
          <div className="row spread">
            <p className="hint">
              {[
                uploader,
                job.edited_by && `edited by ${job.edited_by}`,
                bundle?.name,
                clock(created_at),
                fileSize(size).replace(' ', '\u00a0'),
              ]
                .filter(Boolean)
                .join(' · ')}
            </p>
            <EditLink job={job}>Edit caption</EditLink>
            <DownloadButton path={`/api/jobs/${id}/original`} filename={filename}>
              Original
            </DownloadButton>
          </div>
        </div>
        <Metadata job={job} />
      </div>
      <div className="column">
        <Loaded query={picture}>
          {(loaded) => (
            <>
              <Deliveries job={job} picture={loaded} events={history.data ?? []} />
              <Versions job={job} picture={loaded} />
            </>
          )}
        </Loaded>
        <Timeline job={job} history={history} />
      </div>
    </div>
  );
}
