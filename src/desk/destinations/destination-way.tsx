import { useId, type ReactElement } from 'react';
import { useMe } from '../api/queries';
import type { Recipient } from '../api/types';
import { optionsOf } from '../ui/fields';
import { useComplaints } from '../ui/form';
import { Card } from '../ui/page';
import { AgencyFields } from './destination-agency';
import type { DestinationDraft } from './destination-draft';
import { CloudFields, GalleryFields, MailFields } from './way-fields';
import type { Way } from './ways';

const WAYS: Record<Way, string> = {
  server: 'An agency’s server',
  gallery: 'A gallery link',
  mail: 'Mail',
  rclone: 'Cloud storage',
};

export function WayCard({
  draft,
  recipients,
}: {
  draft: DestinationDraft;
  recipients: Recipient[];
}): ReactElement {
  const { way, addedId } = draft.values;
  return (
    <Card title="Who it is">
      {!draft.saved && addedId === undefined && <WayPicker draft={draft} />}
      {way === 'server' && <AgencyFields draft={draft} recipients={recipients} />}
      {way === 'gallery' && <GalleryFields draft={draft} />}
      {way === 'mail' && <MailFields draft={draft} />}
      {way === 'rclone' && <CloudFields draft={draft} />}
    </Card>
  );
}

function WayPicker({ draft: { values, edit } }: { draft: DestinationDraft }): ReactElement {
  const group = useId();
  const { is_admin } = useMe();
  const { forget } = useComplaints();
  return (
    <fieldset className="field ways">
      <legend>How it gets its pictures</legend>
      <div className="row picker">
        {optionsOf(WAYS)
          .filter(([way]) => way !== 'rclone' || is_admin)
          .map(([way, label]) => (
            <label key={way} className="check">
              <input
                type="radio"
                name={group}
                checked={way === values.way}
                onChange={() => {
                  forget?.();
                  edit({ way });
                }}
              />
              <span>{label}</span>
            </label>
          ))}
      </div>
    </fieldset>
  );
}
