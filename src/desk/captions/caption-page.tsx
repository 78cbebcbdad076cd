import { CheckCheck, ChevronLeft } from 'lucide-react';
import { useEffect, useRef, useState, type ReactElement, type ReactNode } from 'react';
import { Link, Redirect, useLocation } from 'wouter';
import { hasStatus } from '../api/problem';
import { useBundles, useFields } from '../api/queries';
import { useRights } from '../api/rights';
import type { Job } from '../api/types';
import { pictureHref, withSearch } from '../board/address';
import { useAddress } from '../board/use-address';
import { useJob } from '../live/use-jobs';
import { Stepper } from '../picture/neighbours';
import { useServices } from '../services';
import { useStore } from '../store';
import { Empty, Loaded, useTitle } from '../ui/page';
import { useThumbnail } from '../ui/thumbnail';
import { editorHref } from './address';
import { imageOf } from './decoded-image';
import type { Order } from './drafts';
import { Editor } from './editor';
import { useKeys } from './keys';
import { LastOrderLine, UnsentCaptions } from './order-notices';
import type { LastOrder } from './outbox';
import { useStoredValues } from './stored-values';
import { following, useQueue, type Queue } from './use-queue';
import { useRoster } from './use-roster';
import { useVisibleArea } from './use-visible-area';
import type { Values } from './values';

const FETCHED_AHEAD = 3;

/** The editor, on one picture after another. Without an id it waits for the oldest. */
export function CaptionPage({ id }: { id: string | undefined }): ReactElement {
  const { outbox } = useServices();
  const { search } = useAddress();
  const [, navigate] = useLocation();
  const queue = useQueue();
  const page = useRef<HTMLDivElement>(null);
  useVisibleArea(page);
  const undo = ({ draft }: LastOrder): void => {
    outbox.give('bring_back', outbox.drafts.get(draft.pictureId) ?? draft);
    queue.setDone(draft.pictureId, false);
    navigate(editorHref(draft.jobId, search), { replace: true });
  };
  const lastOrder = <LastOrderLine onUndo={undo} />;
  return (
    <div ref={page} className="editor">
      {id ? <Open {...{ id, queue, lastOrder }} /> : <Start {...{ queue, lastOrder }} />}
    </div>
  );
}

interface Props {
  queue: Queue;
  lastOrder: ReactNode;
}

function Header({ children }: { children: ReactNode }): ReactElement {
  return (
    <header>
      <Link className="back" href={withSearch('/', useAddress().search)}>
        <ChevronLeft aria-hidden />
        Board
      </Link>
      {children}
    </header>
  );
}

function Start({ queue, lastOrder }: Props): ReactElement {
  useTitle('Captions');
  const { search } = useAddress();
  const bundles = useBundles();
  // One whose send has failed is named above, and opened by choice.
  const drafts = useStore(useServices().outbox.drafts.all);
  const first = queue.data?.find(({ picture_id }) => !drafts[picture_id]?.failure);
  if (first) return <Redirect replace to={editorHref(first.id, search)} />;
  const title = queue.isReview ? 'Nothing more to review' : 'Nothing more to caption here';
  return (
    <>
      <Header>
        <h1>Captions</h1>
        {lastOrder}
      </Header>
      <div className="stack waiting">
        <UnsentCaptions />
        <Loaded query={bundles}>
          {() => (
            <Loaded query={queue}>
              {(jobs) => (
                <Empty icon={CheckCheck} title={jobs.length > 0 ? 'No new pictures' : title}>
                  <p>The next picture opens here as it arrives.</p>
                </Empty>
              )}
            </Loaded>
          )}
        </Loaded>
      </div>
    </>
  );
}

function Open({ id, queue, lastOrder }: Props & { id: string }): ReactElement {
  const { outbox } = useServices();
  const { search } = useAddress();
  const [, navigate] = useLocation();
  const query = useJob(id);
  const found = queue.jobs.find((each) => each.id === id) ?? query.data;
  // A version stays on screen until the one that replaces it has been read.
  const [shown, setShown] = useState<Job>();
  if (found && found !== shown && found.status !== 'pending') setShown(found);
  const job = shown?.id === id || shown?.replaced_by === id ? shown : undefined;
  const bundles = useBundles().data;
  const hasFields = useFields().length > 0;
  const roster = useRoster(useRights()(job ?? { bundle_id: 0 }).bundle);
  const [previous, setPrevious] = useStoredValues('previous-caption');

  const toward = (other: Job | undefined): (() => void) | undefined =>
    other && (() => navigate(editorHref(other.id, search), { replace: true }));
  const index = queue.jobs.findIndex(({ picture_id }) => picture_id === job?.picture_id);
  // It stays so when another editor sends the picture that is on screen.
  const [isQueued, setQueued] = useState(false);
  if (!isQueued && (index >= 0 || job?.status === 'review')) setQueued(true);
  const others = job && isQueued ? following(queue.jobs, job) : [];
  const [toNext, toPrevious] = [toward(others[0]), toward(others.at(-1))];
  useKeys({ next: toNext, previous: toPrevious });

  // A lone correction is waited for, and its page then shows the agencies getting it.
  const [awaited, setAwaited] = useState<string>();
  const last = useStore(outbox.last);
  const made = awaited === id && last?.draft.jobId === id ? last.jobId : undefined;
  const isSending = useStore(outbox.drafts.all)[job?.picture_id ?? '']?.order !== undefined;
  const newer = job?.id === id && !isSending ? job.replaced_by : null;
  useEffect(() => {
    if (made) navigate(pictureHref(made, search), { replace: true });
    else if (newer) navigate(editorHref(newer, search), { replace: true });
  }, [made, newer, navigate, search]);

  function moveOn(from: Job, kind: Order['kind'], copy: Values): void {
    if (kind !== 'discard' && Object.keys(copy).length > 0) setPrevious(copy);
    if (kind === 'correct' && !isQueued) {
      setAwaited(from.id);
      return;
    }
    queue.setDone(from.picture_id, true);
    navigate(editorHref(others[0]?.id, search), { replace: true });
  }

  return (
    <>
      <Header>
        <h1>{job ? <Link href={pictureHref(job.id, search)}>{job.filename}</Link> : 'Caption'}</h1>
        {lastOrder}
        {others.length > 0 && (
          <Stepper
            {...{ toNext, toPrevious }}
            position={index < 0 ? undefined : `${index + 1} of ${queue.jobs.length}`}
          />
        )}
      </Header>
      {job && roster && bundles && hasFields ? (
        <Editor
          key={job.picture_id}
          {...{ job, roster, previous }}
          notices={<UnsentCaptions except={job.picture_id} />}
          onOrder={(kind, copy) => moveOn(job, kind, copy)}
        />
      ) : (
        <div className="stack waiting">
          <UnsentCaptions />
          {hasStatus(query.error, 404) ? (
            <p>There is no such picture, or it is not shared with you.</p>
          ) : (
            <Loaded query={{ ...query, data: undefined }}>{() => null}</Loaded>
          )}
        </div>
      )}
      {[...(job ? [job] : []), ...others.slice(0, FETCHED_AHEAD)].map((each) => (
        <FetchAhead key={each.id} job={each} />
      ))}
    </>
  );
}

/** Has a picture and its bundle's roster at hand before they are asked for. */
function FetchAhead({ job }: { job: Job }): null {
  const { data } = useThumbnail(job.id, true);
  useEffect(() => {
    if (data) imageOf(data);
  }, [data]);
  useRoster(useRights()(job).bundle);
  return null;
}
