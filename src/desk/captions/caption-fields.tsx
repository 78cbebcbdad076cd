import { ChevronDown, ChevronUp } from 'lucide-react';
import { useId, useState, type ReactElement } from 'react';
import type { Issue } from '../api/problem';
import { useFields } from '../api/queries';
import type { MetadataField } from '../api/types';
import { fieldLabel, listed, sentence } from '../words/format';
import { ListInput } from './list-input';
import { afterTyping } from './people';
import { RatingInput } from './rating-input';
import { halfCodeIn, type Roster } from './roster';
import { keepFocus, RosterInput } from './roster-input';
import {
  fieldAt,
  formValueOf,
  itemsOf,
  lengthNote,
  MAIN_FIELDS,
  PEOPLE,
  type Metadata,
  type Values,
} from './values';

interface Props {
  values: Values;
  saved: Metadata;
  roster: Roster;
  issues: Issue[];
  /** By field, the agencies that need it. */
  needs?: Record<string, string[]>;
  isLocked: boolean;
  onEdit: (values: Values) => void;
}

/** With the caret at the end, where a dateline that was filled in on arrival goes on. */
export function focusField(within: Element | null, name: string): void {
  const escaped = CSS.escape(name);
  const box = within?.querySelector<HTMLElement>(`[name="${escaped}"], [data-name="${escaped}"]`);
  box?.focus();
  if (box instanceof HTMLTextAreaElement) box.setSelectionRange(box.value.length, box.value.length);
  box?.closest('.field')?.scrollIntoView({ block: 'nearest' });
}

/** The main fields, then any that is needed or was edited, and the rest on request. */
export function CaptionFields(props: Props): ReactElement {
  const { values, issues, needs = {} } = props;
  const fields = useFields();
  const [showsAll, setShowsAll] = useState(false);
  // One that has come into view stays, though typing in it ends the need.
  const [raised, setRaised] = useState(MAIN_FIELDS);
  const wanted = [
    ...Object.keys({ ...needs, ...values }),
    ...issues.flatMap(({ path }) => fieldAt(path) ?? []),
  ];
  if (wanted.some((name) => !raised.includes(name)))
    setRaised([...new Set([...raised, ...wanted])]);

  const writable = fields.filter((each) => each.writable).map(({ name }) => name);
  const tags = raised.filter((name) => name.includes(':'));
  const names = [...new Set([...MAIN_FIELDS, ...writable, ...tags])];
  const Chevron = showsAll ? ChevronUp : ChevronDown;
  return (
    <div className="caption-fields">
      {names
        .filter((name) => showsAll || raised.includes(name))
        .map((name) => (
          <Field key={name} {...props} name={name} info={fields.find((it) => it.name === name)} />
        ))}
      <button
        type="button"
        className="quiet"
        aria-expanded={showsAll}
        onClick={() => setShowsAll(!showsAll)}
      >
        <Chevron aria-hidden />
        {showsAll ? 'Fewer fields' : 'More fields'}
      </button>
    </div>
  );
}

function Field(props: Props & { name: string; info: MetadataField | undefined }): ReactElement {
  const { name, info, values, saved, roster, needs, isLocked, onEdit } = props;
  const id = useId();
  const isList = info ? info.type === 'list' : name === PEOPLE || name === 'keywords';
  const value = values[name] ?? formValueOf(saved[name], isList || Array.isArray(saved[name]));
  const issues = props.issues.filter(({ path }) => fieldAt(path) === name);
  // The needs are those of the last forecast, and there is none while a value is refused.
  const neededBy = itemsOf(value).length > 0 ? [] : (needs?.[name] ?? []);
  const halfCode = halfCodeIn([value].flat().join(' '), roster);
  const tooLong = issues.length === 0 && lengthNote(value, info);
  const control = {
    id,
    name,
    readOnly: isLocked,
    'aria-invalid': issues.length > 0,
    'aria-describedby': `${id}notes`,
  };
  const isCaption = name === 'caption';
  const namesPeople = isCaption || name === 'headline';
  const type = (text: string, people: string[]): void =>
    onEdit(
      afterTyping({ field: name, text, chosen: namesPeople ? people : [] }, values, saved, roster),
    );
  const replace = (code: string, choice: string): void => {
    const swap = (text: string): string => text.replace(code, () => choice);
    if (Array.isArray(value)) {
      onEdit({ [name]: value.map(swap) });
      return;
    }
    const entry = roster.entries.find(({ replacements }) => replacements[0] === choice);
    type(swap(value), entry?.person ? [entry.person] : []);
  };

  return (
    <div className={neededBy.length > 0 ? 'field needed' : 'field'}>
      <label id={`${id}label`} htmlFor={name === 'rating' ? undefined : id}>
        {fieldLabel(name)}
      </label>
      {Array.isArray(value) ? (
        <ListInput {...{ control, value, roster }} onChange={(list) => onEdit({ [name]: list })} />
      ) : name === 'rating' ? (
        <RatingInput {...{ control, value }} onChange={(rating) => onEdit({ rating })} />
      ) : (
        <RosterInput
          {...{ control, value, roster }}
          isProse={isCaption}
          offersNames={namesPeople}
          placeholder={isCaption ? exampleOf(roster) : undefined}
          onChange={(text, used) =>
            type(
              text,
              used.flatMap(({ entry }) => entry.person ?? []),
            )
          }
        />
      )}
      <div id={`${id}notes`}>
        {issues.map((issue, index) => (
          <Complaint key={index} issue={issue} name={name} onChoose={replace} />
        ))}
        {halfCode && (
          <p className="caution">
            {halfCode} would be sent as it is. A code has {roster.delimiter} on both sides.
          </p>
        )}
        {tooLong && <p className="caution">{tooLong}</p>}
        {neededBy.length > 0 && <p className="caution">Needed by {listed(neededBy)}</p>}
      </div>
    </div>
  );
}

function exampleOf({ entries, delimiter }: Roster): string | undefined {
  const code = entries.find(({ person }) => person)?.code;
  return code && `Type a name, or a code such as ${delimiter}${code}${delimiter}`;
}

function Complaint({
  issue: { message, choices = [] },
  name,
  onChoose,
}: {
  issue: Issue;
  name: string;
  onChoose: (code: string, choice: string) => void;
}): ReactElement {
  // A message with choices begins with the code as it was typed.
  const [code = ''] = message.split(' ');
  return (
    <>
      <p className="complaint">
        {code === name ? fieldLabel(name) + message.slice(name.length) : sentence(message)}
      </p>
      {choices.length > 0 && (
        <div className="row choices">
          {[...new Set(choices)].map((choice) => (
            <button
              key={choice}
              type="button"
              onMouseDown={keepFocus}
              onClick={() => onChoose(code, choice)}
            >
              {choice}
            </button>
          ))}
        </div>
      )}
    </>
  );
}
