import type { ReactElement } from 'react';
import type { Destination } from '../api/types';
import { ConditionEditor } from '../rules/condition-editor';
import { NEW_REQUIREMENT } from '../rules/edits';
import type { Draft } from '../ui/drafts';
import { Checkbox, optionsOf, Select, TextArea, TextField, type Editing } from '../ui/fields';
import { ListEditor } from '../ui/list-editor';
import { fieldsOfAddress } from './destination-address';
import { USUAL_PORTS, type DestinationValues } from './form-values';

const TYPES: Record<Destination['destination_type'], string> = {
  ftp: 'FTP',
  ftps: 'FTPS (explicit TLS)',
  ftps_implicit: 'FTPS (implicit TLS)',
  sftp: 'SFTP',
};

const CLASHES: Record<Destination['on_name_clash'], string> = {
  rename: 'Add a number to the new one',
  overwrite: 'Overwrite the old one',
};

const CHARSETS: Record<Destination['charset'], string> = {
  utf8: 'UTF-8 (usual)',
  cp1252: 'Windows, Western (cp1252)',
  cp1250: 'Windows, Central European (cp1250)',
  cp1251: 'Windows, Cyrillic (cp1251)',
  macroman: 'Classic Mac (macroman)',
  latin1: 'Unix, Western (latin1)',
  cp850: 'DOS, Western (cp850)',
  cp437: 'DOS, US (cp437)',
};

const KEPT = 'One is stored. Leave this empty to keep it.';

export function DestinationFields({
  draft,
  saved,
}: {
  draft: Draft<DestinationValues>;
  saved: Destination | undefined;
}): ReactElement {
  const { values, bind, edit } = draft;
  const { destination_type: type, port } = values;
  return (
    <>
      <div className="fields">
        <TextField label="Name" {...bind('name')} />
        <Select
          label="Protocol"
          options={optionsOf(TYPES)}
          {...bind('destination_type')}
          onChange={(next) =>
            edit({
              destination_type: next,
              port: port === USUAL_PORTS[type] ? USUAL_PORTS[next] : port,
            })
          }
        />
      </div>
      <div className="fields">
        <TextField
          label="Server"
          placeholder="ftp.example.com"
          hint="Or paste a whole ftp:// or sftp:// address."
          inputMode="url"
          {...bind('host')}
          onComplete={(address) => {
            const fields = fieldsOfAddress(address);
            if (fields.host !== address) edit(fields);
          }}
        />
        <TextField label="Port" inputMode="numeric" {...bind('port')} />
      </div>
      <div className="fields">
        <TextField label="User name" {...bind('username')} />
        <TextField
          label="Password"
          type="password"
          autoComplete="new-password"
          hint={saved?.has_password ? KEPT : undefined}
          {...bind('password')}
        />
      </div>
      {(type === 'sftp' || values.private_key) && (
        <TextArea
          code
          rows={3}
          label="Private key (optional)"
          hint={saved?.has_private_key ? KEPT : 'With a key, the password is its passphrase.'}
          {...bind('private_key')}
        />
      )}
      {saved?.has_private_key && <Checkbox label="Remove the stored key" {...bind('forgetsKey')} />}
      <TextField
        label="Folder (optional)"
        hint="It is created if it is missing."
        {...bind('remote_path')}
      />
      <details>
        <summary>File names and connections</summary>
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
          <div className="fields">
            <TextField
              label="Connections at once"
              inputMode="numeric"
              {...bind('max_connections')}
            />
            <TextField label="Hours to keep trying" inputMode="decimal" {...bind('retry_hours')} />
          </div>
          {(type !== 'ftp' || values.fingerprint) && (
            <TextField
              label="Fingerprint"
              hint="The SHA-256 of the certificate or host key to trust. Put spaces between several."
              {...bind('fingerprint')}
            />
          )}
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
      <details>
        <summary>Old servers</summary>
        <div className="stack">
          <Select
            label="Character set of folders and names"
            options={optionsOf(CHARSETS)}
            {...bind('charset')}
          />
          {(type === 'sftp' || values.old_algorithms) && (
            <Checkbox label="Allow old SSH algorithms (SHA-1, CBC)" {...bind('old_algorithms')} />
          )}
        </div>
      </details>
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
