import { Package } from 'lucide-react';
import { memo, useState, type ReactElement } from 'react';
import { Link, useSearchParams } from 'wouter';
import { useBundles, useMe, useResource } from '../api/queries';
import type { Bundle, ServerInfo } from '../api/types';
import { isOpen } from '../bundles/archived';
import { useServices } from '../services';
import { useStore } from '../store';
import { DropZone } from '../ui/drop-zone';
import { namesOf, Select } from '../ui/fields';
import { Card, Empty, Loaded, Page } from '../ui/page';
import { Chip, Notice } from '../ui/status';
import { count, fileSize } from '../words/format';
import { NotAccepted } from './not-accepted';
import { isRunning, type Transfer } from './queue';

export function UploadPage(): ReactElement {
  const bundleId = Number(useSearchParams()[0].get('bundle')) || undefined;
  return (
    <Page title="Upload">
      <div className="columns">
        <Loaded query={useBundles()}>
          {(all) => {
            const bundles = all.filter(isOpen);
            return bundles.length > 0 ? (
              <Uploader bundles={bundles} asked={bundles.find(({ id }) => id === bundleId)} />
            ) : (
              <Empty icon={Package} title="Pictures need a bundle">
                <p>Its rules decide where they go.</p>
                <Link className="button primary" href="/bundles/new">
                  Create a bundle
                </Link>
              </Empty>
            );
          }}
        </Loaded>
        <NotAccepted bundleId={bundleId} />
      </div>
    </Page>
  );
}

function Uploader({ bundles, asked }: { bundles: Bundle[]; asked?: Bundle }): ReactElement {
  const { uploads } = useServices();
  const transfers = useStore(uploads.transfers);
  const { default_bundle_id } = useMe();
  const mostBytes = useResource<ServerInfo>('/api/server').data?.max_upload_bytes;
  // A picture in the wrong bundle goes to the wrong agency, so no bundle is guessed.
  const usual =
    bundles.length === 1 ? bundles[0] : bundles.find(({ id }) => id === default_bundle_id);
  const last = bundles.find(({ id }) => id === transfers[0]?.bundleId);
  const [bundleId, setBundleId] = useState((asked ?? last ?? usual)?.id);
  const [waiting, setWaiting] = useState<File[]>([]);
  const send = (files: File[]): void => {
    if (bundleId) uploads.add(files, bundleId, mostBytes);
    setWaiting(bundleId ? [] : [...waiting, ...files]);
  };
  return (
    <Card title="From this device">
      <Select
        label="Bundle"
        options={[...(bundleId ? [] : [['', 'Choose a bundle'] as const]), ...namesOf(bundles)]}
        value={String(bundleId ?? '')}
        onChange={(id) => setBundleId(Number(id))}
      />
      {waiting.length > 0 && bundleId ? (
        <button type="button" className="primary" onClick={() => send(waiting)}>
          Upload {count(waiting.length, 'picture')}
        </button>
      ) : (
        <DropZone multiple label="Drop JPEGs here, or choose them" onFiles={send} />
      )}
      {waiting.length > 0 && !bundleId && (
        <Notice tone="note" role="alert">
          Choose a bundle for {count(waiting.length, 'picture')}.
        </Notice>
      )}
      <p role="status" className="muted">
        {transfers.length > 0 &&
          `${transfers.filter(({ jobId }) => jobId).length} of ${transfers.length} uploaded`}
      </p>
      <ul className="divided">
        {transfers.map((transfer) => (
          <TransferItem key={transfer.id} transfer={transfer} />
        ))}
      </ul>
    </Card>
  );
}

const TransferItem = memo(function TransferItem({ transfer }: { transfer: Transfer }) {
  const { uploads } = useServices();
  const { file, progress, jobId, error } = transfer;
  return (
    <li className="stack">
      <div className="row spread">
        <span>
          {jobId ? (
            <Link href={`/pictures/${jobId}`}>{file.name}</Link>
          ) : (
            <strong>{file.name}</strong>
          )}
          <span className="muted"> · {fileSize(file.size)}</span>
        </span>
        {jobId && <Chip tone="good">Uploaded</Chip>}
        {error !== undefined && (
          <button type="button" onClick={() => uploads.send(transfer)}>
            Try again
          </button>
        )}
        {isRunning(transfer) && <span>{Math.round(progress * 100)}%</span>}
      </div>
      {isRunning(transfer) && <progress aria-label={file.name} value={progress} />}
      {error !== undefined && (
        <Notice tone="bad" role="alert">
          {error}
        </Notice>
      )}
    </li>
  );
});
