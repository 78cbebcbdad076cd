import { Braces, Trash2 } from 'lucide-react';
import { useRef, useState, type ReactElement } from 'react';
import type { Preview } from '../api/types';
import { WhenEditor } from '../rules/when-editor';
import { IconButton } from '../ui/buttons';
import { optionsOf, Select, TextArea, type Editing } from '../ui/fields';
import type { Line } from './form-values';
import { VariablePicker } from './variable-picker';

const OPERATIONS: Record<Line['operation'], string> = {
  fill: 'Only if empty',
  set: 'Always',
  add: 'Add to the list',
};

interface Props extends Editing<Line> {
  label: string;
  path: string;
  isList: boolean;
  sample: Preview['metadata'] | undefined;
  onRemove: (() => void) | undefined;
}

export function LineEditor(props: Props): ReactElement {
  const { value: line, onChange, label, path, isList, sample, onRemove } = props;
  const { text, when } = line;
  const row = useRef<HTMLFieldSetElement>(null);
  const hasCursor = useRef(false);
  const [isPicking, setPicking] = useState(false);
  const edit = (edits: Partial<Line>): void => onChange({ ...line, ...edits });

  function insert(variable: string): void {
    const box = row.current?.querySelector('textarea');
    const [start, end] =
      box && hasCursor.current
        ? [box.selectionStart, box.selectionEnd]
        : [text.length, text.length];
    edit({ text: text.slice(0, start) + variable + text.slice(end) });
    setPicking(false);
    requestAnimationFrame(() => {
      box?.focus();
      box?.setSelectionRange(start + variable.length, start + variable.length);
    });
  }

  return (
    <fieldset
      ref={row}
      className={text || when ? 'arrival-line' : 'arrival-line blank'}
      aria-label={`${label} line`}
      data-line={line.id}
      data-wide={line.field === 'caption' || isList || when ? '' : undefined}
    >
      <div className="text" onFocus={() => (hasCursor.current = true)}>
        <TextArea
          label={label}
          path={`${path}.value`}
          hint={isList ? 'Put commas between them, or semicolons if one has a comma.' : undefined}
          value={text}
          onChange={(next) => edit({ text: next })}
        />
      </div>
      <div className="tools">
        <IconButton
          icon={Braces}
          label={`Insert a variable into ${label}`}
          onClick={() => setPicking(true)}
        />
        {onRemove && <IconButton icon={Trash2} label={`Remove ${label}`} onClick={onRemove} />}
      </div>
      <div className="options">
        <Select
          bare
          label={`When to write ${label}`}
          path={`${path}.operation`}
          options={optionsOf(OPERATIONS).filter(([each]) => isList || each !== 'add')}
          value={line.operation}
          onChange={(operation) => edit({ operation })}
        />
        <WhenEditor path={`${path}.when`} value={when} onChange={(next) => edit({ when: next })} />
      </div>
      {isPicking && (
        <VariablePicker sample={sample} onPick={insert} onClose={() => setPicking(false)} />
      )}
    </fieldset>
  );
}
