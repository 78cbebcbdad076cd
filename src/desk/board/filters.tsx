import { X } from 'lucide-react';
import { useEffect, useRef, useState, type ReactElement, type ReactNode } from 'react';
import { idsOf, useAgencies } from '../api/agencies';
import { useBundles, useResource } from '../api/queries';
import type { Photographer, SummaryProblem } from '../api/types';
import { bundleOptions } from '../bundles/archived';
import { Select, TextField, type Options } from '../ui/fields';
import { FiltersButton } from '../ui/filters-button';
import { problemInWords } from '../words/problems';
import { FILTERS, STATUSES, type Choices } from './address';
import { useAddress } from './use-address';

const TYPING_PAUSE_MS = 300;
const NO_FILTERS = Object.fromEntries(FILTERS.map((name) => [name, null]));

/** On a phone all but the search fold away. `children` are further tools. */
export function Filters({ children }: { children: ReactNode }): ReactElement {
  const { filter, valueOf, choose } = useAddress();
  const [isOpen, setOpen] = useState(false);
  const bundles = useBundles().data;
  const photographers = useResource<Photographer[]>('/api/photographers').data ?? [];
  const chosen = FILTERS.filter((name) => name !== 'q' && name !== 'trouble' && valueOf(name));

  const agencies = useAgencies().flatMap((agency): Options<string> => {
    const ids = idsOf(agency);
    // An address outlives the bundles that are added to an agency.
    if (ids.includes(filter.destinationIds?.[0] ?? 0)) return [[valueOf('agency'), agency.name]];
    const isUsed = agency.destinations.some(
      ({ bundle_id }) => bundle_id === (filter.bundleId ?? bundle_id),
    );
    return isUsed ? [[ids.join(','), agency.name]] : [];
  });
  const select = (name: keyof Choices, label: string, options: Options<string>): ReactElement => (
    <Select
      bare
      label={label}
      options={options}
      value={valueOf(name)}
      // A problem belongs to one bundle, and has a status of its own.
      onChange={(value) =>
        choose({
          [name]: value,
          ...((name === 'status' || name === 'bundle') && { trouble: null }),
        })
      }
    />
  );
  return (
    <div className="filters" role="search">
      <Search />
      <FiltersButton isOpen={isOpen} chosen={chosen.length} onToggle={setOpen} />
      <div className={isOpen ? 'narrowing open' : 'narrowing'}>
        {select(
          'status',
          'Status',
          STATUSES.map(({ key, label }) => [key, label]),
        )}
        {select('bundle', 'Bundle', [['', 'All bundles'], ...bundleOptions(bundles)])}
        {select('agency', 'Agency', [['', 'All agencies'], ...agencies])}
        {select('photographer', 'Photographer', [
          ['', 'All photographers'],
          ...photographers.map(({ id, username }) => [String(id), username] as const),
        ])}
        {(['from', 'to'] as const).map((name) => (
          <TextField
            key={name}
            label={name === 'from' ? 'From' : 'To'}
            type="date"
            value={valueOf(name)}
            onChange={(day) => choose({ [name]: day })}
          />
        ))}
        {chosen.length > 0 && (
          <button type="button" className="quiet" onClick={() => choose(NO_FILTERS)}>
            Clear
          </button>
        )}
      </div>
      {children}
    </div>
  );
}

/** Safari refuses to change the address as fast as people type, so it follows after a pause. */
function Search(): ReactElement {
  const { valueOf, choose } = useAddress();
  const [typed, setTyped] = useState('');
  const [isAhead, setAhead] = useState(false);
  const timer = useRef<number>();
  useEffect(() => () => clearTimeout(timer.current), []);
  const type = (text: string): void => {
    setTyped(text);
    setAhead(true);
    clearTimeout(timer.current);
    timer.current = window.setTimeout(() => {
      choose({ q: text.trim() });
      setAhead(false);
    }, TYPING_PAUSE_MS);
  };
  return (
    <TextField
      bare
      label="Search"
      type="search"
      placeholder="Search"
      maxLength={200}
      value={isAhead || typed.trim() === valueOf('q') ? typed : valueOf('q')}
      onChange={type}
    />
  );
}

/** Says why the list is short after a count in the summary was followed. */
export function ChosenProblem({
  problems,
}: {
  problems: SummaryProblem[] | undefined;
}): ReactElement | null {
  const { valueOf, choose } = useAddress();
  if (!valueOf('trouble') || !problems) return null;
  const problem = problems.find(({ trouble }) => trouble === valueOf('trouble'));
  return (
    <div className="chosen">
      <p>
        {problem ? (
          <>
            Only: <strong>{problemInWords(problem)}</strong>
          </>
        ) : (
          'This problem is no longer in the summary.'
        )}
      </p>
      <button type="button" className="quiet" onClick={() => choose({ trouble: null })}>
        <X aria-hidden />
        Show all
      </button>
    </div>
  );
}
