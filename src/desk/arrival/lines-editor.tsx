import { Plus } from 'lucide-react';
import { useRef, useState, type ReactElement } from 'react';
import type { MetadataField, Preview } from '../api/types';
import { Select, type Editing } from '../ui/fields';
import { fieldLabel } from '../words/format';
import { inShownOrder, USUAL_FIELDS, withNewLine, type Line, type ListFields } from './form-values';
import { LineEditor } from './line-editor';

interface Props extends Editing<Line[]> {
  fields: MetadataField[];
  lists: ListFields;
  sample: Preview['metadata'] | undefined;
  pathOf: (lineId: number) => string;
}

export function LinesEditor({
  value,
  onChange,
  fields,
  lists,
  sample,
  pathOf,
}: Props): ReactElement {
  const list = useRef<HTMLDivElement>(null);
  const writable = fields
    .filter((field) => field.writable)
    .map(({ name }) => [name, fieldLabel(name)] as const)
    .sort(([, a], [, b]) => a.localeCompare(b));
  const [chosen, setChosen] = useState('state');

  function add(): void {
    const lines = withNewLine(value, chosen, lists);
    onChange(lines);
    const box = `[data-line="${lines.at(-1)?.id ?? ''}"] textarea`;
    requestAnimationFrame(() => list.current?.querySelector<HTMLElement>(box)?.focus());
  }

  return (
    <div ref={list} className="arrival-lines">
      {inShownOrder(value).map((line) => {
        const ofField = value.filter(({ field }) => field === line.field);
        const number = ofField.indexOf(line) + 1;
        const isFixed = USUAL_FIELDS.includes(line.field) && ofField.length === 1;
        return (
          <LineEditor
            key={line.id}
            label={fieldLabel(line.field) + (number > 1 ? ` ${number}` : '')}
            path={pathOf(line.id)}
            isList={lists.has(line.field)}
            sample={sample}
            value={line}
            onChange={(next) => onChange(value.with(value.indexOf(line), next))}
            onRemove={isFixed ? undefined : () => onChange(value.filter((each) => each !== line))}
          />
        );
      })}
      <div className="field-and-button">
        <Select label="Another field" options={writable} value={chosen} onChange={setChosen} />
        <button type="button" onClick={add}>
          <Plus aria-hidden />
          Add line
        </button>
      </div>
    </div>
  );
}
