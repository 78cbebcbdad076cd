import { useState, type ReactElement } from 'react';
import { useResource } from '../api/queries';
import type { Upload } from '../api/types';
import { REFUSALS_POLL_MS } from '../live/use-summary';
import { DownloadButton } from '../ui/download-button';
import { Card, Loaded } from '../ui/page';
import { clock, fileSize } from '../words/format';
import { refusalInWords } from '../words/reasons';

const KINDS = {
  // Exactly those that the summary counts.
  Unresolved: {
    filter: 'unresolved=true&limit=1000',
    none: 'Nothing needs attention. Cut uploads and wrong FTP passwords appear here.',
  },
  Refused: { filter: 'status=refused', none: 'Nothing has been refused.' },
  Ignored: {
    filter: 'status=ignored',
    none: 'Nothing has been ignored. RAW files and voice memos appear here, to download.',
  },
};

/** Cameras show no useful errors, so this does. */
export function NotAccepted({ bundleId }: { bundleId: number | undefined }): ReactElement {
  const [kind, setKind] = useState<keyof typeof KINDS>('Unresolved');
  const scope = kind === 'Unresolved' && bundleId ? `&bundle_id=${bundleId}` : '';
  const query = useResource<Upload[]>(`/api/uploads?${KINDS[kind].filter}${scope}`, {
    refetchInterval: REFUSALS_POLL_MS,
    staleTime: 0,
  });
  return (
    <Card title="Not accepted">
      <div className="switch" role="group" aria-label="Kind">
        {(Object.keys(KINDS) as (typeof kind)[]).map((each) => (
          <button
            key={each}
            type="button"
            aria-pressed={kind === each}
            onClick={() => setKind(each)}
          >
            {each}
          </button>
        ))}
      </div>
      <Loaded query={query}>
        {(uploads) =>
          uploads.length === 0 ? (
            <p className="muted">{KINDS[kind].none}</p>
          ) : (
            <ul className="divided">
              {uploads.map((upload) => (
                <li key={upload.id}>
                  <div className="row spread">
                    <strong>{upload.path ?? upload.filename ?? 'Connection'}</strong>
                    <span className="muted">
                      {upload.uploader !== null && `${upload.uploader} · `}
                      <time dateTime={upload.created_at}>{clock(upload.created_at, true)}</time>
                    </span>
                  </div>
                  <p>{refusalInWords(upload)}</p>
                  {upload.reason !== refusalInWords(upload) && (
                    <p className="hint">{upload.reason}</p>
                  )}
                  {upload.has_file && upload.filename !== null && (
                    <div className="row">
                      <DownloadButton
                        path={`/api/uploads/${upload.id}/file`}
                        filename={upload.filename}
                      >
                        Download {upload.filename} ({fileSize(upload.size)})
                      </DownloadButton>
                    </div>
                  )}
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
    </Card>
  );
}
