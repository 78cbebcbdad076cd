import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Roster } from './roster';
import { keepFocus, RosterInput, type Control } from './roster-input';
import { itemsOf, PEOPLE } from './values';

interface Props {
  control: Control;
  /** The items, and last what is being typed. */
  value: string[];
  roster: Roster;
  onChange: (value: string[]) => void;
}

export function ListInput({ control, value, roster, onChange }: Props): ReactElement {
  const [items, typed] = [value.slice(0, -1), value.at(-1) ?? ''];
  const isPeople = control.name === PEOPLE;
  // A name may hold a comma, as in "Smith, Jr.".
  const separator = isPeople ? /[;\n]/ : /[,;\n]/;
  const add = (more: string[], rest = ''): void =>
    onChange([...itemsOf([...items, ...more]), rest]);
  return (
    <div className="list-input">
      {items.map((item, index) => (
        <button
          key={item}
          type="button"
          aria-label={`Remove ${item}`}
          // Backspace removes them, so Tab can go straight from field to field.
          tabIndex={-1}
          onMouseDown={keepFocus}
          onClick={() => onChange(value.toSpliced(index, 1))}
        >
          {item}
          <X aria-hidden />
        </button>
      ))}
      <RosterInput
        {...{ control, roster }}
        value={typed}
        offersNames={isPeople}
        onChange={(text, used) => {
          const parts = text.split(separator);
          if (used.length > 0) add(used.length === 1 && text === used[0]?.text ? [text] : parts);
          else add(parts.slice(0, -1), parts.at(-1)?.trimStart());
        }}
        onKeyDown={({ key, repeat }) => {
          if (key === 'Enter') add([typed]);
          if (key === 'Backspace' && typed === '' && !repeat) onChange([...items.slice(0, -1), '']);
        }}
      />
    </div>
  );
}
