import { useState, type ReactElement } from 'react';
import { useResource } from '../api/queries';
import type { Upload } from '../api/types';
import { REFUSALS_POLL_MS } from '../board/refusals';
import { DownloadButton } from '../ui/download-button';
import { Card, Loaded } from '../ui/page';
import { clock, fileSize } from '../words/format';
import { refusalInWords } from '../words/reasons';

/** Cameras show no useful errors, so this does. */
export function NotAccepted(): ReactElement {
  const [status, setStatus] = useState<Upload['status']>('refused');
  const query = useResource<Upload[]>(`/api/uploads?status=${status}`, {
    refetchInterval: REFUSALS_POLL_MS,
    staleTime: 0,
  });
  return (
    <Card title="Not accepted">
      <div className="switch" role="group" aria-label="Kind">
        <button
          type="button"
          aria-pressed={status === 'refused'}
          onClick={() => setStatus('refused')}
        >
          Refused
        </button>
        <button
          type="button"
          aria-pressed={status === 'ignored'}
          onClick={() => setStatus('ignored')}
        >
          Ignored
        </button>
      </div>
      <Loaded query={query}>
        {(uploads) =>
          uploads.length === 0 ? (
            <p className="muted">
              {status === 'refused'
                ? 'Nothing has been refused. Cut uploads and wrong FTP passwords appear here.'
                : 'Nothing has been ignored. RAW files and voice memos appear here, to download.'}
            </p>
          ) : (
            <ul className="divided">
              {uploads.map((upload) => (
                <li key={upload.id}>
                  <div className="row spread">
                    <strong>{upload.path ?? upload.filename ?? 'Connection'}</strong>
                    <time className="muted" dateTime={upload.created_at}>
                      {clock(upload.created_at, true)}
                    </time>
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
