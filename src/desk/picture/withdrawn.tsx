import { useEffect, useRef, useState, type ReactElement } from 'react';
import { useRights } from '../api/rights';
import type { Job, Picture } from '../api/types';
import { CommandButton } from '../ui/buttons';
import { Card } from '../ui/page';
import { clock } from '../words/format';
import { Holders } from './withdraw';

/** Who withdrew it, who has it all the same, and the way back. */
export function Withdrawn({ job, picture }: { job: Job; picture: Picture }): ReactElement | null {
  const { canSend } = useRights()(job);
  const { withdrawal, has_it } = picture;
  const box = useRef<HTMLDivElement>(null);
  const [atFirst] = useState(withdrawal?.at);
  // Telling the agencies is urgent, and on a phone the notices would be out of sight.
  useEffect(() => {
    if (withdrawal?.at === atFirst) return;
    box.current?.focus({ preventScroll: true });
    box.current?.scrollIntoView({ block: 'nearest' });
  }, [withdrawal?.at, atFirst]);
  if (!withdrawal) return null;
  const { username, at, reason } = withdrawal;
  const restore = (
    <CommandButton run={(api) => api.post(`/api/jobs/${job.id}/restore`)}>Restore</CommandButton>
  );
  return (
    <div ref={box} tabIndex={-1}>
      <Card title="Withdrawn" aside={canSend && restore}>
        <p className="muted">
          By {username}, {clock(at)}
          {reason && `: “${reason}”`}.{' '}
          {canSend ? 'Restoring it sends nothing by itself.' : 'An editor can restore it.'}
        </p>
        <Holders
          files={has_it.map((each) => ({ ...each, filename: job.filename }))}
          reason={reason}
        />
      </Card>
    </div>
  );
}
