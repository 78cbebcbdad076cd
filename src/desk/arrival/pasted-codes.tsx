import type { ReactElement } from 'react';
import { blame, hasStatus, issuesOf } from '../api/problem';
import { useCommand } from '../api/queries';
import { useDraft } from '../ui/drafts';
import { TextArea, TextField } from '../ui/fields';
import { Form } from '../ui/form';
import { saveCodeFile } from './requests';

function freeName(taken: string[]): string {
  let name = 'Roster';
  for (let number = 2; taken.includes(name); number++) name = `Roster ${number}`;
  return name;
}

/** A refusal that names no field is about the rows. */
function blameRows(error: Error): never {
  const isAboutRows = [413, 422].some((status) => hasStatus(error, status));
  throw isAboutRows && issuesOf(error).length === 0 ? blame('rows', error) : error;
}

/** `taken` are the names of the bundle's code files. */
export function PastedCodes({
  bundleId,
  taken,
}: {
  bundleId: number;
  taken: string[];
}): ReactElement {
  const draft = useDraft(`pasted codes ${bundleId}`, { name: freeName(taken), rows: '' });
  const { rows } = draft.values;
  const name = draft.values.name.trim();
  const save = useCommand(async (api) => {
    draft.sending();
    // The name is part of an address, where dots alone would lead elsewhere.
    if (/^\.*$/.test(name)) throw blame('name', new Error('Give these codes a name.'));
    return saveCodeFile(api, bundleId, name, new Blob([rows])).catch(blameRows);
  }, draft.settle);
  const discard = (): void => {
    save.reset();
    draft.discard();
  };
  return (
    <details open={draft.isEdited || undefined}>
      <summary>Paste from a spreadsheet</summary>
      <Form
        command={save}
        onSubmit={save.mutate}
        submit={taken.includes(name) ? `Replace ${name}` : 'Save codes'}
        actions={
          draft.isEdited && (
            <button type="button" onClick={discard}>
              Discard
            </button>
          )
        }
      >
        <TextArea
          code
          rows={4}
          label="Rows"
          hint="Copy the cells, with the codes in the first column, and paste them here."
          {...draft.bind('rows')}
        />
        <TextField label="Name" {...draft.bind('name')} />
      </Form>
    </details>
  );
}
