import type { ReactElement } from 'react';
import { Link } from 'wouter';
import type { Job, Picture } from '../api/types';
import { pictureHref } from '../board/address';
import { useAddress } from '../board/use-address';
import { InlineDifference } from '../ui/inline-difference';
import { Card } from '../ui/page';
import { Chip } from '../ui/status';
import { clock } from '../words/format';

/** Every upload and edit, newest first, with how its caption differs from the version before. */
export function Versions({ job, picture }: { job: Job; picture: Picture }): ReactElement | null {
  const { search } = useAddress();
  const { uploads, current_job_id } = picture;
  if (uploads.length < 2) return null;
  return (
    <Card title="Versions">
      <ul className="divided versions">
        {uploads.toReversed().map((upload) => {
          const { job_id, version, uploader, edited_by, created_at, caption } = upload;
          const isRepeat = uploads.find((each) => each.version === version) !== upload;
          const earlier = isRepeat ? undefined : uploads.find((it) => it.version === version - 1);
          const title = `Version ${version}${isRepeat && !edited_by ? ', uploaded again' : ''}`;
          return (
            <li key={job_id}>
              <div className="row spread">
                <p>
                  {job_id === job.id ? (
                    <strong>{title}</strong>
                  ) : (
                    <Link replace href={pictureHref(job_id, search)}>
                      {title}
                    </Link>
                  )}
                  <span className="hint">
                    {' '}
                    · {edited_by ? `edited by ${edited_by}` : uploader} · {clock(created_at)}
                  </span>
                </p>
                {job_id === current_job_id && <Chip tone="good">Current</Chip>}
              </div>
              {earlier && earlier.caption !== caption && (
                <p className="hint">
                  {earlier.caption === null ? (
                    'Caption added'
                  ) : (
                    <InlineDifference before={earlier.caption} after={caption ?? ''} />
                  )}
                </p>
              )}
            </li>
          );
        })}
      </ul>
    </Card>
  );
}
