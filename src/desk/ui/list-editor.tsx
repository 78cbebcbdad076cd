import { ArrowUp, Plus, Trash2, X } from 'lucide-react';
import { useRef, useState, type ReactElement, type ReactNode } from 'react';
import { count } from '../words/format';
import { IconButton } from './buttons';
import type { Editing } from './fields';
import { useComplaints } from './form';

/** A bundle may have thousands of filters, more than a phone can lay out at once. */
const AT_A_TIME = 50;

interface Props<Item> extends Editing<Item[]> {
  noun: string;
  /** A button for each kind of new item. */
  additions: Record<string, Item>;
  heading?: (item: Item, number: number) => string;
  ordered?: boolean;
  /** The fewest items that the list may have. */
  least?: number;
  children: (item: Editing<Item>, index: number) => ReactNode;
}

export function ListEditor<Item>({
  value,
  onChange,
  noun,
  additions,
  heading,
  ordered,
  least = 0,
  children,
}: Props<Item>): ReactElement {
  const { forget } = useComplaints();
  const list = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState(AT_A_TIME);
  const [firstAdded, setFirstAdded] = useState(Infinity);
  // Rows are keyed by place, so what they hold besides their item must go when places change.
  const [arrangement, setArrangement] = useState(0);

  const focusSoon = (selector: string): void => {
    requestAnimationFrame(() => list.current?.querySelector<HTMLElement>(selector)?.focus());
  };
  const rearrange = (items: Item[]): void => {
    forget?.();
    setArrangement(arrangement + 1);
    onChange(items);
    focusSoon(':scope > .row > button');
  };
  const add = (item: Item): void => {
    setFirstAdded(Math.min(firstAdded, value.length));
    onChange([...value, item]);
    focusSoon(':scope > fieldset:last-of-type :is(input, select, textarea)');
  };
  const hidden = Math.min(value.length, firstAdded) - room;

  return (
    <div className="stack" ref={list}>
      {value.map((item, index) => {
        if (index >= room && index < firstAdded) return null;
        const name = `${noun} ${index + 1}`;
        const title = heading?.(item, index + 1);
        return (
          <fieldset
            key={`${arrangement} ${index}`}
            className={title ? 'item boxed' : 'item'}
            aria-label={title ?? name}
          >
            {title && <h3>{title}</h3>}
            <div className="stack body">
              {children(
                { value: item, onChange: (next) => onChange(value.with(index, next)) },
                index,
              )}
            </div>
            <div className="tools">
              {ordered && index > 0 && (
                <IconButton
                  icon={ArrowUp}
                  label={`Move ${name} up`}
                  onClick={() => rearrange(value.toSpliced(index, 1).toSpliced(index - 1, 0, item))}
                />
              )}
              {value.length > least && (
                <IconButton
                  icon={title ? Trash2 : X}
                  label={`Remove ${name}`}
                  onClick={() => rearrange(value.toSpliced(index, 1))}
                />
              )}
            </div>
          </fieldset>
        );
      })}
      <div className="row">
        {hidden > 0 && (
          <button type="button" onClick={() => setRoom(room + AT_A_TIME)}>
            Show more ({count(hidden, noun)} hidden)
          </button>
        )}
        {Object.entries(additions).map(([label, item]) => (
          <button key={label} type="button" className="quiet add" onClick={() => add(item)}>
            <Plus aria-hidden />
            {label}
          </button>
        ))}
      </div>
    </div>
  );
}
