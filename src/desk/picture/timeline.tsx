import { ExternalLink } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Job, JobEvent } from '../api/types';
import type { Loading } from '../live/use-jobs';
import { Card, Loaded } from '../ui/page';
import { clock } from '../words/format';
import { isWithinReach } from './reach';

export function Timeline({
  job: { workflow_url },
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
            {events.map(({ at, summary }, index) => (
              <li key={index}>
                <time dateTime={at}>{clock(at, true)}</time>
                <span>{summary}</span>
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
