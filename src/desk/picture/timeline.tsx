import { ExternalLink } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Distribution, Job, JobEvent } from '../api/types';
import type { Loading } from '../live/use-jobs';
import { Card, Loaded } from '../ui/page';
import { editInWords } from '../words/captions';
import { clock } from '../words/format';
import { errorInWords, holdInWords } from '../words/reasons';
import { isWithinReach } from './reach';

function eventInWords(
  { type, summary, data, destination_id }: JobEvent,
  deliveries: Distribution[],
): string {
  if (type === 'EditAccepted' || type === 'EditsKept') return editInWords(summary);
  const name = deliveries.find((each) => each.destination_id === destination_id)?.destination_name;
  if (type === 'DeliveryHeld' && name && data.missing_fields) return holdInWords(name, data);
  const until = type === 'DeliveryScheduled' && data.next_attempt_at;
  return typeof until === 'string' ? summary.replace(until, clock(until)) : errorInWords(summary);
}

export function Timeline({
  job: { workflow_url, distributions },
  history,
}: {
  job: Job;
  history: Loading<JobEvent[]>;
}): ReactElement {
  return (
    <Card title="Timeline">
      <Loaded query={history}>
        {(events) => (
          <ol className="timeline">
            {events.map((event, index) => (
              <li key={index}>
                <time dateTime={event.at}>{clock(event.at, true)}</time>
                <span>{eventInWords(event, distributions)}</span>
              </li>
            ))}
          </ol>
        )}
      </Loaded>
      {workflow_url && isWithinReach(workflow_url, location.href) && (
        <div className="row">
          <a className="button" href={workflow_url} target="_blank" rel="noreferrer">
            <ExternalLink aria-hidden />
            Open its workflow
          </a>
        </div>
      )}
    </Card>
  );
}
