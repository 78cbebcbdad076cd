import {
  useLayoutEffect,
  useRef,
  useState,
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
} from 'react';
import { flushSync } from 'react-dom';
import { expandCodes, offerFor, type Match, type Roster } from './roster';

export interface Control {
  id: string;
  name: string;
  readOnly: boolean;
  'aria-invalid': boolean;
  'aria-describedby': string;
}

interface Props {
  control: Control;
  value: string;
  roster: Roster;
  /** `used` are the codes and matches that have just been put into the text. */
  onChange: (text: string, used: Match[]) => void;
  /** For keys that the matches have no use for. */
  onKeyDown?: (event: KeyboardEvent) => void;
  isProse?: boolean;
  /** Names are offered too, and not only codes. */
  offersNames: boolean;
  placeholder?: string;
}

/** For a button beside a field: the field keeps the focus, and a phone its keyboard. */
export const keepFocus = (event: MouseEvent): void => event.preventDefault();

/** A box that replaces a code as it is typed, and offers the roster's matches for a part of one. */
export function RosterInput(props: Props): ReactElement {
  const { control, value, roster, onChange, onKeyDown, isProse, offersNames, placeholder } = props;
  const box = useRef<HTMLTextAreaElement>(null);
  // Where the last letter was typed. Matches are offered only while the caret is still there.
  const [typedAt, setTypedAt] = useState<number>();
  const [active, setActive] = useState(0);
  const found = typedAt === undefined ? undefined : offerFor(value.slice(0, typedAt), roster);
  const offer = offersNames || value[found?.start ?? 0] === roster.delimiter[0] ? found : undefined;
  const listId = `${control.id}matches`;

  // A value that is not what was typed would put the caret at the end.
  const caret = useRef<number>();
  useLayoutEffect(() => {
    if (caret.current !== undefined) box.current?.setSelectionRange(caret.current, caret.current);
    caret.current = undefined;
  });

  function type({ value: typed, selectionStart }: HTMLTextAreaElement): void {
    const { text, used } = expandCodes(typed.slice(0, selectionStart), roster);
    if (used.length > 0) caret.current = text.length;
    setTypedAt(used.length > 0 ? undefined : text.length);
    setActive(0);
    onChange(text + typed.slice(selectionStart), used);
  }

  function choose(match: Match): void {
    const before = value.slice(0, offer?.start) + match.text;
    caret.current = before.length;
    setTypedAt(undefined);
    onChange(before + value.slice(typedAt), [match]);
  }

  function press(event: KeyboardEvent): void {
    const { key, ctrlKey, metaKey, altKey, nativeEvent } = event;
    if (ctrlKey || metaKey || altKey || nativeEvent.isComposing) return;
    const { matches = [] } = offer ?? {};
    const match = matches[active];
    if (match && ['ArrowDown', 'ArrowUp', 'Enter', 'Escape'].includes(key)) {
      event.preventDefault();
      if (key === 'Enter') choose(match);
      else if (key === 'Escape') setTypedAt(undefined);
      else setActive((active + (key === 'ArrowDown' ? 1 : matches.length - 1)) % matches.length);
      return;
    }
    // The list goes before the focus moves, or Tab would land on it.
    if (key === 'Tab' && offer) flushSync(() => setTypedAt(undefined));
    if (key === 'Enter' && !isProse) event.preventDefault();
    onKeyDown?.(event);
  }

  return (
    <>
      <textarea
        {...control}
        ref={box}
        className={isProse ? 'prose' : undefined}
        rows={isProse ? 3 : 1}
        value={value}
        placeholder={placeholder}
        // A phone must not improve a name or a code. A caption still has its spelling checked.
        autoCorrect="off"
        autoComplete="off"
        autoCapitalize={isProse ? 'sentences' : 'off'}
        spellCheck={isProse ?? false}
        aria-autocomplete="list"
        aria-controls={offer && listId}
        aria-activedescendant={offer && `${listId}${active}`}
        onChange={({ target }) => type(target)}
        onKeyDown={press}
        onSelect={({ currentTarget }) =>
          setTypedAt((at) => (at === currentTarget.selectionStart ? at : undefined))
        }
        onBlur={() => setTypedAt(undefined)}
      />
      {offer && (
        <ul id={listId} className="matches" role="listbox" aria-label="Roster" tabIndex={0}>
          {offer.matches.map((match, index) => (
            <li
              key={index}
              id={`${listId}${index}`}
              role="option"
              aria-selected={index === active}
              onMouseDown={keepFocus}
              onClick={() => choose(match)}
            >
              <code>{match.entry.code}</code> <strong>{match.text}</strong>{' '}
              <span>{match.entry.replacements.filter((it) => it !== match.text).join(' · ')}</span>
            </li>
          ))}
        </ul>
      )}
    </>
  );
}
