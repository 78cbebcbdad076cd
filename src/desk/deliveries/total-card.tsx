import { useState, type ReactElement } from 'react';
import { momentOf } from '../board/address';
import { recall, remember } from '../preferences';
import { DownloadButton } from '../ui/download-button';
import { optionsOf, Select } from '../ui/fields';
import { count } from '../words/format';
import { queryOf, type Chosen } from './address';

const SEPARATORS = { comma: 'Commas', semicolon: 'Semicolons' };
type Separator = keyof typeof SEPARATORS;

/** Excel splits a CSV at semicolons in countries that write decimals with a comma. */
function usualSeparator(): Separator {
  const kept = recall('separator');
  if (kept === 'comma' || kept === 'semicolon') return kept;
  return (0.5).toLocaleString().includes(',') ? 'semicolon' : 'comma';
}

function daysInWords({ from, to }: Chosen): string {
  const [first, last] = [from, to].map((day) => {
    const noon = momentOf(day, '12:00');
    return noon && new Date(noon).toLocaleDateString('en-GB', { dateStyle: 'medium' });
  });
  if (first && last) return first === last ? first : `${first} to ${last}`;
  if (first) return `Since ${first}`;
  return last ? `Until ${last}` : 'All time';
}

interface Props {
  chosen: Chosen;
  agencyName: string | undefined;
  count: number;
  withdrawn: number;
  countsTwice: boolean;
}

export function TotalCard({
  chosen,
  agencyName,
  count: total,
  withdrawn,
  countsTwice,
}: Props): ReactElement {
  const [separator, setSeparator] = useState(usualSeparator);
  const deliveries = `${total.toLocaleString('en')} ${total === 1 ? 'delivery' : 'deliveries'}`;
  const name = ['deliveries', agencyName, chosen.from, chosen.to].filter(Boolean).join(' ');
  return (
    <section className="card row spread" aria-label="Total">
      <div>
        <h2 aria-live="polite">
          {agencyName
            ? `${countsTwice ? deliveries : count(total, 'picture')} to ${agencyName}`
            : deliveries}
        </h2>
        <p className="muted">{daysInWords(chosen)}</p>
        {withdrawn > 0 && <p>{withdrawn.toLocaleString('en')} of them withdrawn</p>}
      </div>
      <div className="row download">
        <DownloadButton
          className="primary"
          path={`/api/deliveries.csv?${queryOf(chosen, { separator })}`}
          filename={`${name.replace(/[^\p{L}\p{N}]+/gu, '-').replace(/-$/, '')}.csv`}
        >
          Download CSV
        </DownloadButton>
        <Select
          bare
          label="Separator of the CSV"
          options={optionsOf(SEPARATORS)}
          value={separator}
          onChange={(next) => {
            remember('separator', next);
            setSeparator(next);
          }}
        />
      </div>
    </section>
  );
}
