import { ExternalLink, QrCode as QrIcon } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { Destination } from '../api/types';
import { isLoopback } from '../picture/reach';
import { ConfirmButton } from '../ui/buttons';
import { Copyable } from '../ui/copyable';
import { Dialog } from '../ui/dialog';
import { QrCode } from '../ui/qr-code';
import { Notice } from '../ui/status';
import { atClock } from '../words/format';
import { hasEnded } from './ways';

/** Nothing for a destination that is no gallery. */
export function GalleryLink({
  destination,
  canRenew,
}: {
  destination: Destination;
  canRenew: boolean;
}): ReactElement | null {
  const { id, name, gallery_url: url, expires_at } = destination;
  const [showsCode, setShowsCode] = useState(false);
  if (!url) return null;
  const isOver = hasEnded(destination);
  const renewal = canRenew && (
    <ConfirmButton
      question={`Make a new link for ${name}?`}
      consequence="The old link and its QR code end at once, for everybody who has them. The pictures stay."
      run={(api) => api.post(`/api/destinations/${id}/link`)}
    >
      New link
    </ConfirmButton>
  );
  if (expires_at && isOver)
    return (
      <Notice tone="held">
        <p>
          Its link ended {atClock(expires_at)}, and it takes no more pictures. A later end, or none,
          opens the same link again.
        </p>
        {renewal && <div className="row">{renewal}</div>}
      </Notice>
    );
  return (
    <div className="stack">
      <Copyable key={url} title="Its link" label={`Copy link to ${name}`} noun="link" text={url} />
      {isLoopback(url) && (
        <Notice tone="note">
          This link opens only on the server itself. Whoever runs it can set{' '}
          <code>IMAGEBUNDLE_PUBLIC_URL</code> to an address that others reach.
        </Notice>
      )}
      <div className="row">
        <a className="button" href={url} target="_blank" rel="noreferrer">
          <ExternalLink aria-hidden />
          Open
        </a>
        <button type="button" onClick={() => setShowsCode(true)}>
          <QrIcon aria-hidden />
          QR code
        </button>
        {renewal}
      </div>
      {showsCode && (
        <Dialog title={name} onClose={() => setShowsCode(false)}>
          <QrCode text={url} label={`QR code of the link to ${name}`} />
          <div className="row">
            <button type="button" onClick={() => setShowsCode(false)}>
              Done
            </button>
          </div>
        </Dialog>
      )}
    </div>
  );
}
