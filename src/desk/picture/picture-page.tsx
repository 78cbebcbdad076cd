import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { ExternalLink, RotateCw } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { hasStatus } from '../api/problem';
import { mayRetry, useBundles, useMe } from '../api/queries';
import type { Job, JobEvent } from '../api/types';
import { OPEN_STATUSES } from '../board/verdict';
import { useJob } from '../live/use-jobs';
import { useServices } from '../services';
import { CommandButton, ConfirmButton } from '../ui/buttons';
import { DownloadButton } from '../ui/download-button';
import { Card, Loaded, NotFound, Page } from '../ui/page';
import { Chip, Notice } from '../ui/status';
import { Thumbnail } from '../ui/thumbnail';
import { asText, clock, fileSize } from '../words/format';
import { JOB_WORDS, UNDER_WAY } from '../words/statuses';
import { Delivery } from './delivery';
import { Metadata } from './metadata';

export function PicturePage({ id }: { id: string }): ReactElement {
  const query = useJob(id);
  if (hasStatus(query.error, 404)) return <NotFound what="picture" />;
  return <Loaded query={query}>{(job) => <Picture job={job} />}</Loaded>;
}

function Picture({ job }: { job: Job }): ReactElement {
  const { api } = useServices();
  const bundles = useBundles().data;
  const bundle = bundles?.find(({ id }) => id === job.bundle_id);
  const canRetry = mayRetry(useMe(), bundles, job);
  const history = useQuery({
    queryKey: ['history', job],
    queryFn: () => api.get<JobEvent[]>(`/api/jobs/${job.id}/events`),
    placeholderData: keepPreviousData,
    staleTime: 0,
  });
  const { tone, words } = JOB_WORDS[job.status];
  const isOpen = OPEN_STATUSES.includes(job.status);
  const canStop =
    UNDER_WAY.includes(job.status) || job.distributions.some(({ status }) => status === 'held');
  const troubledFirst = job.distributions.toSorted(
    (a, b) => Number(b.error !== null) - Number(a.error !== null),
  );
  const hasOwnError = !job.distributions.some(({ status }) => status === 'failed');
  return (
    <Page
      title={job.filename}
      back={{ href: '/', label: 'Board' }}
      actions={<Chip tone={tone}>{words}</Chip>}
    >
      <div className="columns picture-page">
        <div className="card picture">
          <Thumbnail large jobId={job.id} alt={asText(job.metadata.caption) || job.filename} />
          <div className="row spread">
            <p className="muted">
              {bundle?.name ?? 'Deleted bundle'} · {clock(job.created_at)} · {fileSize(job.size)}
            </p>
            <DownloadButton path={`/api/jobs/${job.id}/original`} filename={job.filename}>
              Original
            </DownloadButton>
          </div>
        </div>
        <div className="stack loose">
          <Card
            title="Deliveries"
            aside={
              canRetry &&
              (isOpen || job.status === 'cancelled') && (
                <div className="row">
                  <CommandButton
                    className="primary"
                    run={() => api.post(`/api/jobs/${job.id}/retry`, {})}
                  >
                    <RotateCw aria-hidden />
                    Retry
                  </CommandButton>
                  {canStop && (
                    <ConfirmButton
                      question="Stop sending this picture?"
                      consequence="Destinations that have it keep it. You can still retry later."
                      run={() => api.post(`/api/jobs/${job.id}/cancel`)}
                    >
                      Don’t send
                    </ConfirmButton>
                  )}
                </div>
              )
            }
          >
            {job.error !== null && hasOwnError && <Notice tone="bad">{job.error}</Notice>}
            {job.status === 'unrouted' && (
              <Notice tone="astray">
                No rule matches this picture, so it was sent nowhere.{' '}
                {bundle && (
                  <>
                    <Link href={`/bundles/${bundle.id}/rules?picture=${job.id}`}>
                      See why in the rules
                    </Link>
                    , then retry.
                  </>
                )}
              </Notice>
            )}
            {job.warnings.map((warning) => (
              <Notice key={warning} tone="note">
                {warning}
              </Notice>
            ))}
            <ul className="divided">
              {troubledFirst.map((distribution) => (
                <Delivery
                  key={distribution.destination_id}
                  job={job}
                  distribution={distribution}
                  events={history.data ?? []}
                  canResend={canRetry}
                />
              ))}
            </ul>
          </Card>
          <Card title="Timeline">
            <Loaded query={history}>
              {(events) => (
                <ol className="timeline">
                  {events.map(({ at, summary }, index) => (
                    <li key={index}>
                      <time dateTime={at}>{clock(at, true)}</time>
                      <span>{summary}</span>
                    </li>
                  ))}
                </ol>
              )}
            </Loaded>
            {job.workflow_url && (
              <div className="row">
                <a className="button" href={job.workflow_url} target="_blank" rel="noreferrer">
                  <ExternalLink aria-hidden />
                  Open its workflow
                </a>
              </div>
            )}
          </Card>
        </div>
        <Metadata job={job} />
      </div>
    </Page>
  );
}
