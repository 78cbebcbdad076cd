import type { ReactElement } from 'react';
import type { Destination } from '../api/types';
import { Checkbox, optionsOf, Select, TextField } from '../ui/fields';
import { Card } from '../ui/page';
import { editsLogin } from './destination-agency';
import type { DestinationDraft } from './destination-draft';
import { LoginSettings } from './login-fields';
import { SizeAndEmbargo } from './size-and-embargo';

const CLASHES: Record<Destination['on_name_clash'], string> = {
  rename: 'Add a number to the new one',
  overwrite: 'Overwrite the old one',
};

export function DeliveryCard({ draft }: { draft: DestinationDraft }): ReactElement {
  const { bind } = draft;
  const isServer = draft.values.way === 'server';
  return (
    <Card title="How it is sent">
      {isServer && (
        <TextField
          label="Folder (optional)"
          hint="It is created if it is missing."
          {...bind('remote_path')}
        />
      )}
      <SizeAndEmbargo draft={draft} />
      <details>
        <summary>File names and retries</summary>
        <div className="stack">
          <TextField
            label="File name pattern"
            hint="Such as {city}_{filename}. Empty keeps the uploaded name."
            {...bind('filename_template')}
          />
          <Select
            label="When a different picture has the same name"
            options={optionsOf(CLASHES)}
            {...bind('on_name_clash')}
          />
          {isServer && (
            <Checkbox label="Upload under a temporary name, then rename" {...bind('temp_name')} />
          )}
          <TextField label="Hours to keep trying" inputMode="decimal" {...bind('retry_hours')} />
        </div>
      </details>
      <details>
        <summary>Corrections</summary>
        <TextField
          label="Text before a corrected caption"
          hint="Such as “CORRECTION: ”, with its space. It is added only where this agency has an earlier version."
          {...bind('correction_prefix')}
        />
      </details>
      {isServer && editsLogin(draft) && (
        <>
          <LoginSettings draft={draft} />
          {draft.recipient && (
            <p className="hint">
              Connections and Old servers belong to the login, in all of its bundles.
            </p>
          )}
        </>
      )}
    </Card>
  );
}
