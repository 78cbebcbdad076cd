import type { ReactElement } from 'react';
import { Checkbox, type Editing } from '../ui/fields';
import { fieldInWords } from '../words/rules';
import type { Line } from './form-values';

/** The caption always has a tick, and another field once it has or needs one. */
export function CodeTicks({
  value,
  onChange,
  lines,
  delimiter,
}: Editing<string[]> & { lines: Line[]; delimiter: string }): ReactElement {
  const withCodes = lines.filter(({ text }) => text.split(delimiter).length > 2);
  const fields = new Set(['caption', ...withCodes.map(({ field }) => field), ...value]);
  return (
    <div className="code-ticks">
      {[...fields].map((field) => (
        <Checkbox
          key={field}
          label={`Replace codes in the ${fieldInWords(field)}`}
          value={value.includes(field)}
          onChange={(on) =>
            onChange(on ? [...value, field] : value.filter((each) => each !== field))
          }
        />
      ))}
      <p className="hint">
        Turns {delimiter}h10{delimiter} into the name in your code files. A picture with an unknown
        code is held back.
      </p>
    </div>
  );
}
