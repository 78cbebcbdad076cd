import { useState, type ReactElement } from 'react';
import { useAgencies, type Agency } from '../api/agencies';
import { forEachPicture, send } from '../api/picture-commands';
import type { Job } from '../api/types';
import { CommandButton } from '../ui/buttons';
import { Dialog } from '../ui/dialog';
import { Checkbox } from '../ui/fields';
import { count } from '../words/format';
import { hasArrived, isWaiting } from '../words/statuses';

interface Props {
  jobs: Job[];
  onClose: () => void;
  onDone: (sent: number) => void;
}

/** The agency's destination in the job's bundle, unless the picture is there or on its way. */
function lacking({ destinations }: Agency, job: Job): number[] {
  const served = job.distributions.filter((each) => hasArrived(each) || isWaiting(each));
  return destinations
    .filter(({ bundle_id }) => bundle_id === job.bundle_id)
    .map(({ id }) => id)
    .filter((id) => !served.some(({ destination_id }) => destination_id === id));
}

export function SendDialog({ jobs, onClose, onDone }: Props): ReactElement {
  const [chosenIds, setChosenIds] = useState<number[]>([]);
  const agencies = useAgencies().filter(({ destinations }) =>
    destinations.some(({ bundle_id }) => jobs.some((job) => job.bundle_id === bundle_id)),
  );
  const targetsOf = (job: Job): number[] =>
    agencies.filter(({ id }) => chosenIds.includes(id)).flatMap((each) => lacking(each, job));
  const going = jobs.filter((job) => targetsOf(job).length > 0);
  return (
    <Dialog title={`Send ${count(jobs.length, 'picture')} to`} onClose={onClose}>
      <ul>
        {agencies.map((agency) => {
          const { id, name } = agency;
          const number = jobs.filter((job) => lacking(agency, job).length > 0).length;
          return (
            <li key={id} className="row spread">
              <fieldset disabled={number === 0}>
                <Checkbox
                  label={name}
                  value={chosenIds.includes(id)}
                  onChange={(isOn) =>
                    setChosenIds(isOn ? [...chosenIds, id] : chosenIds.filter((it) => it !== id))
                  }
                />
              </fieldset>
              <span className="hint">{number > 0 ? `${number} to send` : 'Nothing to send'}</span>
            </li>
          );
        })}
      </ul>
      <p className="muted">
        Each agency gets only those that it lacks, with its own rewrites, requirements and embargo.
      </p>
      <div className="row">
        <button type="button" onClick={onClose}>
          Go back
        </button>
        {going.length > 0 && (
          <CommandButton
            className="primary"
            run={(api) => forEachPicture(going, (job) => send(api, job, targetsOf(job)))}
            onDone={() => {
              onDone(going.length);
              onClose();
            }}
          >
            Send {count(going.length, 'picture')}
          </CommandButton>
        )}
      </div>
    </Dialog>
  );
}
