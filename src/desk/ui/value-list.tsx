import { useState, type ReactElement } from 'react';
import { sentence } from '../words/format';
import { inFormWords, quoted } from '../words/rules';
import { TextArea, type Editing } from './fields';
import { useComplaints } from './form';
import { ListEditor } from './list-editor';
import { splitValue } from './split-value';
import { Notice } from './status';

/** A box for each value, as a value may hold a comma or a line break. Untouched numbers stay numbers. */
export function ValueList<Item extends string | number>({
  label,
  path,
  value,
  onChange,
  least = 1,
}: Editing<(Item | string)[]> & { label: string; path: string; least?: number }): ReactElement {
  const noun = label.toLowerCase();
  const { issues, forget } = useComplaints();
  const complaint = issues.find((issue) => issue.path === path);
  const [keptWhole, setKeptWhole] = useState<string[]>([]);
  return (
    <div className="field" data-complaint={complaint?.path}>
      <ListEditor<Item | string>
        {...{ value, onChange, noun, least }}
        additions={{ [`Add ${noun}`]: '' }}
      >
        {(item, index) => {
          const text = String(item.value);
          const parts = splitValue(text);
          const split = (): void => {
            forget?.();
            onChange(value.toSpliced(index, 1, ...parts));
          };
          return (
            <>
              <TextArea
                label={`${label} ${index + 1}`}
                path={`${path}[${index}]`}
                value={text}
                onChange={item.onChange}
              />
              {parts.length > 1 && !keptWhole.includes(text) && (
                <Notice tone="note">
                  <p>
                    This counts as one {noun}. Did you mean {parts.length}: {quoted(parts)}?
                  </p>
                  <div className="row choices">
                    <button type="button" onClick={split}>
                      Split into {parts.length}
                    </button>
                    <button type="button" onClick={() => setKeptWhole([...keptWhole, text])}>
                      Keep as one
                    </button>
                  </div>
                </Notice>
              )}
            </>
          );
        }}
      </ListEditor>
      {complaint && <p className="complaint">{sentence(inFormWords(complaint.message))}</p>}
    </div>
  );
}
