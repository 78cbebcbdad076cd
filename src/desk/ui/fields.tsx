import { useId, type InputHTMLAttributes, type ReactElement, type ReactNode } from 'react';
import { useComplaint } from './form';

interface Labelled {
  label: string;
  /** Where the API finds this value, and so which of its errors belong here. */
  path?: string;
  hint?: string;
  /** The label is for screen readers alone. */
  bare?: boolean;
}

export interface Editing<Value> {
  value: Value;
  onChange: (value: Value) => void;
}

interface Control {
  id: string;
  'aria-invalid': boolean;
  'aria-describedby': string;
}

/** A phone must not improve a host name or a pattern. */
const AS_TYPED = {
  autoCapitalize: 'off',
  autoCorrect: 'off',
  autoComplete: 'off',
  spellCheck: false,
};

export function Field({
  label,
  path,
  hint,
  bare,
  children,
}: Labelled & { children: (control: Control) => ReactNode }): ReactElement {
  const id = useId();
  const complaint = useComplaint(path);
  return (
    <div className="field" data-complaint={complaint ? path : undefined}>
      <label htmlFor={id} className={bare ? 'unseen' : undefined}>
        {label}
      </label>
      {children({ id, 'aria-invalid': complaint !== '', 'aria-describedby': `${id}notes` })}
      <div id={`${id}notes`}>
        {complaint && <p className="complaint">{complaint}</p>}
        {hint && <p className="hint">{hint}</p>}
      </div>
    </div>
  );
}

type InputProps = Pick<
  InputHTMLAttributes<HTMLInputElement>,
  'type' | 'inputMode' | 'autoComplete' | 'placeholder' | 'maxLength' | 'autoFocus'
>;

/** A phone's keyboard inserts its clipboard as text, with no paste event. */
function isPasted(event: Event): boolean {
  if (!(event instanceof InputEvent) || event.isComposing) return false;
  return event.inputType === 'insertFromPaste' || (event.data ?? '').length > 1;
}

export function TextField({
  label,
  path,
  hint,
  bare,
  value,
  onChange,
  onComplete,
  ...input
}: Labelled &
  Editing<string> &
  InputProps & {
    /** The text is whole: it was pasted, or the user has finished typing it. */
    onComplete?: (value: string) => void;
  }): ReactElement {
  return (
    <Field {...{ label, path, hint, bare }}>
      {(control) => (
        <input
          {...AS_TYPED}
          {...control}
          {...input}
          value={value}
          onChange={({ target, nativeEvent }) => {
            onChange(target.value);
            if (isPasted(nativeEvent)) onComplete?.(target.value);
          }}
          onBlur={() => onComplete?.(value)}
          onKeyDown={({ key }) => {
            if (key === 'Enter') onComplete?.(value);
          }}
        />
      )}
    </Field>
  );
}

/** Unlike an input, this keeps the line breaks that a value has. */
export function TextArea({
  value,
  onChange,
  code,
  rows = 1,
  ...field
}: Labelled & Editing<string> & { code?: boolean; rows?: number }): ReactElement {
  return (
    <Field {...field}>
      {(control) => (
        <textarea
          {...AS_TYPED}
          {...control}
          className={code ? (rows > 5 ? 'code tall' : 'code') : undefined}
          rows={Math.max(rows, value.split('\n').length)}
          value={value}
          onChange={({ target }) => onChange(target.value)}
        />
      )}
    </Field>
  );
}

export type Options<Value> = readonly (readonly [Value, string])[];

export function optionsOf<Value extends string>(labels: Record<Value, string>): Options<Value> {
  return Object.entries(labels) as [Value, string][];
}

export function namesOf(items: { id: number; name: string }[] = []): Options<string> {
  return items.map(({ id, name }) => [String(id), name]);
}

export function Select<Value extends string>({
  value,
  onChange,
  options,
  ...field
}: Labelled & Editing<Value> & { options: Options<Value> }): ReactElement {
  return (
    <Field {...field}>
      {(control) => (
        <select
          {...control}
          value={value}
          onChange={({ target }) => onChange(target.value as Value)}
        >
          {!options.some(([each]) => each === value) && <option>{value}</option>}
          {options.map(([each, words]) => (
            <option key={each} value={each}>
              {words}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function Checkbox({
  label,
  value,
  onChange,
}: { label: string } & Editing<boolean>): ReactElement {
  return (
    <label className="check">
      <input type="checkbox" checked={value} onChange={({ target }) => onChange(target.checked)} />
      <span>{label}</span>
    </label>
  );
}

/** An id that is not among the options is still shown, under the name that `stranger` gives it. */
export function IdPicker({
  label,
  path,
  hint,
  value,
  onChange,
  options,
  stranger,
}: Labelled &
  Editing<number[]> & {
    options: { id: number; name: string }[];
    stranger: (id: number) => string;
  }): ReactElement {
  const complaint = useComplaint(path);
  const strangers = [...new Set(value)]
    .filter((id) => !options.some((option) => option.id === id))
    .map((id) => ({ id, name: stranger(id) }));
  return (
    <fieldset className="field" data-complaint={complaint ? path : undefined}>
      <legend>{label}</legend>
      <div className="row picker">
        {[...options, ...strangers].map(({ id, name }) => (
          <Checkbox
            key={id}
            label={name}
            value={value.includes(id)}
            onChange={(chosen) =>
              onChange(chosen ? [...value, id] : value.filter((each) => each !== id))
            }
          />
        ))}
      </div>
      {complaint && <p className="complaint">{complaint}</p>}
      {hint && <p className="hint">{hint}</p>}
    </fieldset>
  );
}
