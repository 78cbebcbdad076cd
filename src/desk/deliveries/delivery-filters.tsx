import { useState, type ReactElement } from 'react';
import { useBundles, useResource } from '../api/queries';
import type { Photographer } from '../api/types';
import { bundleOptions } from '../bundles/archived';
import { optionsOf, Select, TextField } from '../ui/fields';
import { FiltersButton } from '../ui/filters-button';
import { PERIODS, type Choices, type Chosen } from './address';
import { isSameChoice, type AgencyTotal } from './agency-totals';

interface Props {
  chosen: Chosen;
  onChoose: (choices: Choices) => void;
}

/** On a phone all but the months fold away. */
export function DeliveryFilters({ chosen, onChoose }: Props): ReactElement {
  const { period, from, to, bundle, photographer } = chosen;
  const [isOpen, setOpen] = useState(false);
  const bundles = useBundles().data;
  const photographers = useResource<Photographer[]>('/api/photographers').data ?? [];
  const folded = [bundle, photographer, !period].filter(Boolean).length;
  return (
    <div className="filters delivery-filters" role="search">
      <div className="switch" role="group" aria-label="Period">
        {optionsOf(PERIODS).map(([key, label]) => (
          <button
            key={key}
            type="button"
            aria-pressed={key === period}
            onClick={() => onChoose({ period: key, from: null, to: null })}
          >
            {label}
          </button>
        ))}
      </div>
      <FiltersButton isOpen={isOpen} chosen={folded} onToggle={setOpen} />
      <div className={isOpen ? 'narrowing open' : 'narrowing'}>
        {(['from', 'to'] as const).map((name) => (
          <TextField
            key={name}
            label={name === 'from' ? 'From' : 'To'}
            type="date"
            value={chosen[name]}
            // With both days emptied, it is all time.
            onChange={(day) => onChoose({ period: 'all', from, to, [name]: day })}
          />
        ))}
        <Select
          bare
          label="Bundle"
          options={[['', 'All bundles'], ...bundleOptions(bundles)]}
          value={String(bundle ?? '')}
          onChange={(id) => onChoose({ bundle: id })}
        />
        <Select
          bare
          label="Photographer"
          options={[
            ['', 'All photographers'],
            ...photographers.map(({ id, username }) => [String(id), username] as const),
          ]}
          value={String(photographer ?? '')}
          onChange={(id) => onChoose({ photographer: id })}
        />
      </div>
    </div>
  );
}

export function AgencyButtons({
  agencies,
  chosen,
  onChoose,
}: Props & { agencies: AgencyTotal[] }): ReactElement {
  const all = { choice: {}, name: 'All agencies', count: undefined };
  return (
    <div className="row agency-buttons" role="group" aria-label="Agency">
      {[all, ...agencies].map(({ choice, name, count }) => (
        <button
          key={JSON.stringify(choice)}
          type="button"
          aria-pressed={isSameChoice(choice, chosen)}
          onClick={() => onChoose({ recipient: null, destination: null, ...choice })}
        >
          {name} {count !== undefined && <span>{count.toLocaleString('en')}</span>}
        </button>
      ))}
    </div>
  );
}
