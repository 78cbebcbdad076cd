import { useRef, useState, type ReactElement } from 'react';
import { useCommand } from '../api/queries';
import { ConfirmButton } from '../ui/buttons';
import { Failure, Notice } from '../ui/status';
import { clock, count } from '../words/format';
import { CodesDialog } from './codes-dialog';
import { deleteCodeFile, saveCodeFile, type CodeFile } from './requests';

interface Props {
  bundleId: number;
  file: CodeFile;
  canEdit: boolean;
}

export function CodeFileItem({ bundleId, file, canEdit }: Props): ReactElement {
  const { name, warnings } = file;
  const [isOpen, setOpen] = useState(false);
  const chooser = useRef<HTMLInputElement>(null);
  const replace = useCommand((api, next: File) => saveCodeFile(api, bundleId, name, next));
  return (
    <li className="stack" aria-label={name}>
      <div className="row spread">
        <div>
          <h3>{name}</h3>
          <p className="hint">
            {count(file.count, 'code')} · saved {clock(file.saved_at)}
          </p>
        </div>
        <div className="row">
          <button type="button" aria-label={`View ${name}`} onClick={() => setOpen(true)}>
            View
          </button>
          {canEdit && (
            <>
              <button
                type="button"
                aria-label={`Replace ${name} with a file`}
                aria-busy={replace.isPending}
                onClick={() => chooser.current?.click()}
              >
                Replace
              </button>
              <input
                ref={chooser}
                type="file"
                hidden
                onChange={({ target }) => {
                  const [next] = target.files ?? [];
                  if (next) replace.mutate(next);
                  target.value = '';
                }}
              />
              <ConfirmButton
                label={`Delete ${name}`}
                question={`Delete ${name}?`}
                consequence="Its codes stop working. Pictures that were sent stay as they are."
                run={(api) => deleteCodeFile(api, bundleId, name)}
              >
                Delete
              </ConfirmButton>
            </>
          )}
        </div>
      </div>
      <Failure error={replace.error} />
      {warnings.length > 0 && (
        <Notice tone="note">
          {warnings.map((warning) => (
            <p key={warning}>{warning}</p>
          ))}
        </Notice>
      )}
      {isOpen && <CodesDialog {...{ bundleId, name }} onClose={() => setOpen(false)} />}
    </li>
  );
}
