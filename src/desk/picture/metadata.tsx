import { useState, type ReactElement } from 'react';
import { useResource } from '../api/queries';
import type { Inspection, Job } from '../api/types';
import { Card, Facts, Loaded } from '../ui/page';
import { Notice } from '../ui/status';
import { asText, fieldLabel } from '../words/format';

const SHOWN_ABOVE = ['caption', 'filename', 'uploader'];

export function Metadata({ job }: { job: Job }): ReactElement {
  const [showsTags, setShowsTags] = useState(false);
  const inspection = useResource<Inspection>(`/api/jobs/${job.id}/metadata`, {
    enabled: showsTags,
    staleTime: Infinity,
  });
  return (
    <Card title="Metadata">
      <Facts
        facts={Object.entries(job.metadata)
          .filter(([name]) => !SHOWN_ABOVE.includes(name))
          .map(([name, value]) => [fieldLabel(name), asText(value)])}
      />
      <details onToggle={({ currentTarget }) => setShowsTags(currentTarget.open)}>
        <summary>Every tag in the file</summary>
        {showsTags && (
          <Loaded query={inspection}>
            {({ findings, tags }) => (
              <div className="stack">
                {findings.map(({ severity, message }, index) => (
                  <Notice key={index} tone={severity === 'error' ? 'bad' : 'note'}>
                    {message}
                  </Notice>
                ))}
                <Facts
                  facts={tags.map(({ address, group, name, value }) => [
                    address ?? `${group} ${name}`,
                    asText(value),
                  ])}
                />
              </div>
            )}
          </Loaded>
        )}
      </details>
    </Card>
  );
}
