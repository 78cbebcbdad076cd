import type { ReactElement } from 'react';
import type { Draft } from '../ui/drafts';
import { Checkbox, optionsOf, Select, TextArea, TextField } from '../ui/fields';
import { fieldsOfAddress } from './destination-address';
import { USUAL_PORTS, type Login, type LoginValues } from './login-values';

const TYPES: Record<Login['destination_type'], string> = {
  ftp: 'FTP',
  ftps: 'FTPS (explicit TLS)',
  ftps_implicit: 'FTPS (implicit TLS)',
  sftp: 'SFTP',
};

const CHARSETS: Record<Login['charset'], string> = {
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

/** The draft of any form whose values include a login's. */
type LoginDraft = Pick<Draft<LoginValues>, 'values' | 'edit' | 'bind'>;

/** What every agency tells its photographers. */
export function LoginFields({
  draft: { values, bind, edit },
  saved,
  onFolder,
}: {
  draft: LoginDraft;
  saved: Login | undefined;
  /** Takes the folder of a pasted address, which is no part of a login. */
  onFolder?: (folder: string) => void;
}): ReactElement {
  const { destination_type: type, port } = values;
  return (
    <>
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
      <div className="fields">
        <TextField
          label="Server"
          placeholder="ftp.example.com"
          hint="Or paste a whole ftp:// or sftp:// address."
          inputMode="url"
          {...bind('host')}
          onComplete={(address) => {
            const { remote_path: folder, ...fields } = fieldsOfAddress(address);
            if (fields.host !== address) edit(fields);
            if (folder) onFolder?.(folder);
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
    </>
  );
}

/** The rarer keys of a login, folded away. */
export function LoginSettings({ draft: { values, bind } }: { draft: LoginDraft }): ReactElement {
  const { destination_type: type } = values;
  return (
    <>
      <details>
        <summary>Connections</summary>
        <div className="stack">
          <TextField label="Connections at once" inputMode="numeric" {...bind('max_connections')} />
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
    </>
  );
}
