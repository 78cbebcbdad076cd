import type { ReactElement } from 'react';
import { useFields } from '../api/queries';
import type { Transform } from '../api/types';
import { optionsOf, Select, TextArea, type Editing } from '../ui/fields';
import { ValueList } from '../ui/value-list';
import { OPERATIONS } from '../words/rules';
import { withOperation, withWhen } from './edits';
import { FieldPicker } from './field-picker';
import { WhenEditor } from './when-editor';

export function TransformEditor({
  value: transform,
  onChange,
  path,
}: Editing<Transform> & { path: string }): ReactElement {
  const fields = useFields();
  const takesList =
    (transform.operation === 'set' ||
      transform.operation === 'fill' ||
      transform.operation === 'add' ||
      transform.operation === 'remove') &&
    fields.some(({ name, type }) => name === transform.field && type === 'list');
  const showsList = 'value' in transform && (takesList || Array.isArray(transform.value));
  const bind = <Value,>(key: string, value: Value): Editing<Value> & { path: string } => ({
    path: `${path}.${key}`,
    value,
    onChange: (next) => onChange({ ...transform, [key]: next }),
  });
  return (
    <>
      <div className="fields">
        {'field' in transform && <FieldPicker writing {...bind('field', transform.field)} />}
        <Select
          label="Action"
          path={`${path}.operation`}
          options={optionsOf(OPERATIONS)}
          value={transform.operation}
          onChange={(operation) => onChange(withOperation(transform, operation))}
        />
      </div>
      {transform.operation === 'strip' ? (
        <>
          <p className="hint">
            Field names (credit, or byline for Photographer), tag addresses, or the groups gps,
            serial_numbers, exif, iim and xmp.
          </p>
          <ValueList label="Tag" {...bind('tags', transform.tags)} />
          <ValueList label="Tag to keep" least={0} {...bind('except', transform.except ?? [])} />
        </>
      ) : showsList ? (
        <ValueList<string>
          label="Value"
          path={`${path}.value`}
          value={[transform.value].flat()}
          onChange={(values) =>
            bind<unknown>('value', values).onChange(values.length === 1 ? values[0] : values)
          }
        />
      ) : (
        <div className="fields">
          {'find' in transform && <TextArea label="Find" {...bind('find', transform.find)} />}
          {'pattern' in transform && (
            <TextArea label="Pattern" code {...bind('pattern', transform.pattern)} />
          )}
          {'replacement' in transform && (
            <TextArea
              label="Replace with"
              hint="Leave it empty to remove the text."
              {...bind('replacement', transform.replacement)}
            />
          )}
          {'value' in transform && (
            <TextArea
              label="Text"
              hint="{city} stands for the picture's city, {byline} for its photographer, and so for any field."
              {...bind('value', String(transform.value))}
            />
          )}
        </div>
      )}
      <WhenEditor
        path={`${path}.when`}
        value={transform.when}
        onChange={(when) => onChange(withWhen(transform, when))}
      />
    </>
  );
}
