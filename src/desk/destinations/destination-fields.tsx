import type { ReactElement } from 'react';
import type { Destination } from '../api/types';
import { ConditionEditor } from '../rules/condition-editor';
import { NEW_REQUIREMENT } from '../rules/edits';
import type { Draft } from '../ui/drafts';
import { Checkbox, optionsOf, Select, TextArea, TextField, type Editing } from '../ui/fields';
import { ListEditor } from '../ui/list-editor';
import type { DestinationValues } from './form-values';
import { LoginFields, LoginSettings } from './login-fields';

const CLASHES: Record<Destination['on_name_clash'], string> = {
  rename: 'Add a number to the new one',
  overwrite: 'Overwrite the old one',
};

export function DestinationFields({
  draft,
  saved,
}: {
  draft: Draft<DestinationValues>;
  saved: Destination | undefined;
}): ReactElement {
  const { values, bind, edit } = draft;
  return (
    <>
      <TextField label="Name" {...bind('name')} />
      <LoginFields draft={draft} saved={saved} onFolder={(remote_path) => edit({ remote_path })} />
      <TextField
        label="Folder (optional)"
        hint="It is created if it is missing."
        {...bind('remote_path')}
      />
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
          <Checkbox label="Upload under a temporary name, then rename" {...bind('temp_name')} />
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
      <LoginSettings draft={draft} />
      <details>
        <summary>
          Requirements{values.requirements.length > 0 && ` (${values.requirements.length})`}
        </summary>
        <Requirements {...bind('requirements')} />
      </details>
    </>
  );
}

function Requirements({ value, onChange }: Editing<Destination['requirements']>): ReactElement {
  return (
    <div className="stack">
      <p className="hint">
        A picture that misses one, after its rewrites, is held back and not sent.
      </p>
      <ListEditor<Destination['requirements'][number]>
        {...{ value, onChange }}
        noun="requirement"
        heading={(_item, number) => `Requirement ${number}`}
        additions={{ 'Add requirement': NEW_REQUIREMENT }}
      >
        {(requirement, index) => {
          const { message, ...condition } = requirement.value;
          const path = `requirements[${index}]`;
          return (
            <>
              <ConditionEditor
                path={path}
                value={condition}
                onChange={(next) => requirement.onChange({ ...next, message })}
              />
              <TextArea
                label="Reason to show (optional)"
                path={`${path}.message`}
                value={message ?? ''}
                onChange={(text) =>
                  requirement.onChange({ ...condition, message: text || undefined })
                }
              />
            </>
          );
        }}
      </ListEditor>
    </div>
  );
}
