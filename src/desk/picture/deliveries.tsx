import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { hasMoreToSend } from '../api/picture-commands';
import { useRights } from '../api/rights';
import type { Job, JobEvent, Picture, PictureDestination } from '../api/types';
import { pictureHref } from '../board/address';
import { useAddress } from '../board/use-address';
import { EditLink } from '../captions/edit-link';
import { Card } from '../ui/page';
import { Notice } from '../ui/status';
import { isRetriable } from '../words/statuses';
import { DestinationItem } from './destination-item';
import { RetryButton } from './retry-button';
import { WithdrawButton } from './withdraw';
import { Withdrawn } from './withdrawn';

interface Props {
  job: Job;
  picture: Picture;
  events: JobEvent[];
}

/** Every destination of the bundle: what it has, or why not, and what can be done about it. */
export function Deliveries({ job, picture, events }: Props): ReactElement {
  const { canAct, canSend, canManage } = useRights()(job);
  const { withdrawal, current_job_id, has_it } = picture;
  // Nobody acts on a version other than the one that they see.
  if (current_job_id !== job.id) return <Replaced job={job} picture={picture} />;

  const hasOwnError = job.error !== null && !job.distributions.some(isRetriable);
  // A delivery that is stuck has its own remedies.
  const needsRouting = hasMoreToSend(job) && !job.distributions.some(isRetriable);
  const wasCancelled = job.distributions.some(({ status }) => status === 'cancelled');
  return (
    <>
      <Withdrawn job={job} picture={picture} />
      <Card
        title="Deliveries"
        aside={
          canAct &&
          !withdrawal && (
            <div className="row">
              {(needsRouting || (wasCancelled && !canSend)) && <RetryButton job={job} />}
              <WithdrawButton jobs={[job]} isOut={has_it.length > 0} />
            </div>
          )
        }
      >
        {hasOwnError && <Notice tone="bad">{job.error}</Notice>}
        {job.status === 'unrouted' && (
          <Notice tone="astray">
            No rule matches this picture, so it was sent nowhere.{' '}
            {canManage && (
              <Link href={`/bundles/${job.bundle_id}/rules?picture=${job.id}`}>
                See why in the rules
              </Link>
            )}
            <div className="row">
              <EditLink job={job} isMain>
                Add what is missing
              </EditLink>
            </div>
          </Notice>
        )}
        {job.status === 'review' && (
          <Notice tone="held">
            It is in review, and goes nowhere until an editor sends it.
            <div className="row">
              <EditLink job={job} isMain>
                Caption it
              </EditLink>
            </div>
          </Notice>
        )}
        <ul className="divided">
          {picture.destinations.toSorted(troubledFirst).map((destination) => (
            <DestinationItem
              key={destination.destination_id}
              {...{ job, picture, destination, events }}
            />
          ))}
        </ul>
        {job.warnings.map((warning) => (
          <Notice key={warning} tone="note">
            {warning}
          </Notice>
        ))}
      </Card>
    </>
  );
}

function troubledFirst(a: PictureDestination, b: PictureDestination): number {
  const isStuck = ({ delivery, not_chosen }: PictureDestination): number =>
    Number(not_chosen === 'near_miss' || (!!delivery?.cause && isRetriable(delivery)));
  return isStuck(b) - isStuck(a);
}

function Replaced({ job, picture }: Omit<Props, 'events'>): ReactElement {
  const { search } = useAddress();
  const { canAct } = useRights()(job);
  const { uploads, current_job_id, withdrawal } = picture;
  const versionOf = (id: string): number =>
    uploads.find(({ job_id }) => job_id === id)?.version ?? 0;
  const current = uploads.find(({ job_id }) => job_id === current_job_id);
  // A correction that was cancelled before it arrived anywhere counts again once it is retried.
  const isCalledOff = versionOf(job.id) > versionOf(current_job_id);
  return (
    <Card
      title="Deliveries"
      aside={isCalledOff && canAct && !withdrawal && <RetryButton job={job} />}
    >
      <Notice tone="note">
        {isCalledOff
          ? 'This correction was cancelled, so an earlier version counts.'
          : `A later ${current?.edited_by ? 'edit' : 'upload'} has replaced this one.`}{' '}
        <Link replace href={pictureHref(current_job_id, search)}>
          See the current version
        </Link>
      </Notice>
    </Card>
  );
}
