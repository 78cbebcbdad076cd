import { useLayoutEffect, useRef, type ReactElement } from 'react';
import { Field, type Editing } from './fields';
import { hasPassed, UNFINISHED } from './local-time';

interface Props extends Editing<string> {
  label: string;
  path: string;
  /** What it means if the time is in the past. */
  oncePassed: string;
}

/** A day and a time in this device's zone, or none. */
export function TimeField({ label, path, oncePassed, value, onChange }: Props): ReactElement {
  const input = useRef<HTMLInputElement>(null);
  // React sees no difference between an empty input and one that is typed in part.
  useLayoutEffect(() => {
    if (value === '' && input.current?.validity.badInput) input.current.value = '';
  }, [value]);
  function read({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    const typed = currentTarget.validity.badInput ? UNFINISHED : currentTarget.value;
    if (typed !== value) onChange(typed);
  }
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone.replaceAll('_', ' ');
  const passed = hasPassed(value) ? ` That time has passed, so ${oncePassed}.` : '';
  return (
    <div className="time-field">
      <Field label={label} path={path} hint={`In your time zone, ${zone}.${passed}`}>
        {(control) => (
          <input
            {...control}
            ref={input}
            type="datetime-local"
            value={value === UNFINISHED ? '' : value}
            onChange={read}
            // Typing a part of it is no change to the browser.
            onKeyUp={read}
            onBlur={read}
          />
        )}
      </Field>
      {value !== '' && (
        <button type="button" aria-label={`Clear: ${label}`} onClick={() => onChange('')}>
          Clear
        </button>
      )}
    </div>
  );
}
