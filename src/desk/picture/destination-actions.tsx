import { Send } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { send } from '../api/picture-commands';
import { useDestinations } from '../api/queries';
import { useRights } from '../api/rights';
import type { Distribution, Job, PictureDestination } from '../api/types';
import { EditLink } from '../captions/edit-link';
import { settingsLink } from '../destinations/settings-link';
import { CommandButton, ConfirmButton } from '../ui/buttons';
import { embargoInWords } from '../words/outlets';
import { liesInSettings } from '../words/reasons';
import { hasArrived, isScheduled, isUnsent } from '../words/statuses';
import { CorrectionButton } from './correction-button';
import { RetryButton } from './retry-button';

export function DestinationActions({
  job,
  destination: { destination_id: id, destination_name: name, delivery, not_chosen },
}: {
  job: Job;
  destination: PictureDestination;
}): ReactElement | null {
  const { canAct, canSend } = useRights()(job);
  const settings = useDestinations().data?.find((each) => each.id === id);
  const embargo = settings && embargoInWords(settings);
  const wait = embargo ? ` Their embargo holds: ${embargo.replace(/^N/, 'n')}.` : '';
  if (delivery && isUnsent(delivery))
    return canAct ? (
      <div className="row">
        {delivery.status !== 'pending' && !isScheduled(delivery) && (
          <Remedies job={job} delivery={delivery} />
        )}
        <CommandButton
          label={`Don’t send to ${name}`}
          run={(api) => api.post(`/api/jobs/${job.id}/cancel`, { destination_ids: [id] })}
        >
          Don’t send
        </CommandButton>
      </div>
    ) : null;
  if (!canSend || job.status === 'review') return null;
  return (
    <div className="row">
      {delivery && hasArrived(delivery) ? (
        <ConfirmButton
          className="quiet"
          label={`Send again to ${name}`}
          question={`Send ${name} another copy?`}
          consequence={`They have this picture already, and will get it a second time.${wait}`}
          run={(api) => send(api, job, [id])}
        >
          Send again
        </ConfirmButton>
      ) : (
        <ConfirmButton
          className={not_chosen === 'near_miss' ? 'primary' : ''}
          label={`Send to ${name}`}
          question={`Send ${job.filename} to ${name}?`}
          consequence={`Their rewrites and requirements apply, and later corrections follow it there.${wait}`}
          run={(api) => send(api, job, [id])}
        >
          <Send aria-hidden />
          Send
        </ConfirmButton>
      )}
    </div>
  );
}

/** What helps comes first. A retry does not until the file or the settings have changed. */
function Remedies({ job, delivery }: { job: Job; delivery: Distribution }): ReactElement {
  const { canManage } = useRights()(job);
  const isHeld = delivery.status === 'held';
  const needsSettings = liesInSettings(delivery.cause);
  const needsFile = delivery.cause === 'undecodable';
  const { href, words } = settingsLink(job.bundle_id, delivery.destination_id, delivery.cause);
  return (
    <>
      {isHeld && (
        <>
          <EditLink job={job} isMain>
            Add what is missing
          </EditLink>
          <CorrectionButton job={job} />
        </>
      )}
      {needsFile && <CorrectionButton job={job} isMain />}
      {needsSettings && canManage && (
        <Link className="button primary" href={href}>
          {words}
        </Link>
      )}
      <RetryButton
        job={job}
        delivery={delivery}
        className={isHeld || needsFile || needsSettings ? '' : 'primary'}
      />
    </>
  );
}
