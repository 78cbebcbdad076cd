import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { hasMoreToSend } from '../api/picture-commands';
import { useRights } from '../api/rights';
import type { Job, JobEvent, Picture, PictureDestination } from '../api/types';
import { pictureHref } from '../board/address';
import { useAddress } from '../board/use-address';
import { CommandButton } from '../ui/buttons';
import { Card } from '../ui/page';
import { Notice } from '../ui/status';
import { clock } from '../words/format';
import { isUnsent } from '../words/statuses';
import { DestinationItem } from './destination-item';
import { RetryButton } from './retry-button';
import { Holders, WithdrawButton } from './withdraw';

interface Props {
  job: Job;
  picture: Picture;
  events: JobEvent[];
}

/** Every destination of the bundle: what it has, or why not, and what can be done about it. */
export function Deliveries({ job, picture, events }: Props): ReactElement {
  const { search } = useAddress();
  const { canAct, canSend, canManage } = useRights()(job);
  const { withdrawal, current_job_id, has_it } = picture;
  // Nobody acts on a version other than the one that they see.
  if (current_job_id !== job.id)
    return (
      <Card title="Deliveries">
        <Notice tone="note">
          Another upload has replaced this one, and is the one that is sent.{' '}
          <Link replace href={pictureHref(current_job_id, search)}>
            See the current version
          </Link>
        </Notice>
      </Card>
    );

  const hasOwnError = job.error !== null && !job.distributions.some(isUnsent);
  // A delivery that is stuck has its own remedies.
  const needsRouting = hasMoreToSend(job) && !job.distributions.some(isUnsent);
  const wasCancelled = job.distributions.some(({ status }) => status === 'cancelled');
  return (
    <>
      {withdrawal && <Withdrawn job={job} picture={picture} withdrawal={withdrawal} />}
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
          </Notice>
        )}
        {job.warnings.map((warning) => (
          <Notice key={warning} tone="note">
            {warning}
          </Notice>
        ))}
        <ul className="divided">
          {picture.destinations.toSorted(troubledFirst).map((destination) => (
            <DestinationItem
              key={destination.destination_id}
              {...{ job, picture, destination, events }}
            />
          ))}
        </ul>
      </Card>
    </>
  );
}

function troubledFirst(a: PictureDestination, b: PictureDestination): number {
  const isStuck = ({ delivery, not_chosen }: PictureDestination): number =>
    Number(not_chosen === 'near_miss' || (!!delivery?.cause && isUnsent(delivery)));
  return isStuck(b) - isStuck(a);
}

function Withdrawn({
  job,
  picture,
  withdrawal: { username, at, reason },
}: Omit<Props, 'events'> & { withdrawal: NonNullable<Picture['withdrawal']> }): ReactElement {
  const { canSend } = useRights()(job);
  const files = picture.has_it.map((holder) => ({ ...holder, filename: job.filename }));
  return (
    <Card
      title="Withdrawn"
      aside={
        canSend && (
          <CommandButton run={(api) => api.post(`/api/jobs/${job.id}/restore`)}>
            Restore
          </CommandButton>
        )
      }
    >
      <p className="muted">
        By {username}, {clock(at)}
        {reason && `: “${reason}”`}.{' '}
        {canSend ? 'Restoring it sends nothing by itself.' : 'An editor can restore it.'}
      </p>
      <Holders files={files} reason={reason} />
    </Card>
  );
}
