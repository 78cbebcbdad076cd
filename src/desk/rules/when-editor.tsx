import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Condition } from '../api/types';
import { IconButton } from '../ui/buttons';
import type { Editing } from '../ui/fields';
import { ConditionEditor } from './condition-editor';
import { NEW_CONDITION } from './edits';

/** The condition under which a transform runs, which most do without. */
export function WhenEditor({
  value,
  onChange,
  path,
}: Editing<Condition | undefined> & { path: string }): ReactElement {
  if (!value) {
    return (
      <div className="row">
        <button type="button" className="quiet" onClick={() => onChange(NEW_CONDITION)}>
          <Plus aria-hidden />
          Only when…
        </button>
      </div>
    );
  }
  return (
    <fieldset className="when" aria-label="Only when">
      <div className="row spread">
        <strong>Only when</strong>
        <IconButton icon={X} label="Remove “only when”" onClick={() => onChange(undefined)} />
      </div>
      <div className="stack body">
        <ConditionEditor {...{ value, onChange, path }} />
      </div>
    </fieldset>
  );
}
