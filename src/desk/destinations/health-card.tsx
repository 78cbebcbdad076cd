import { RotateCw } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { idsOf, loginOf, type Agency } from '../api/agencies';
import { useRights } from '../api/rights';
import type { Destination } from '../api/types';
import { boardHref } from '../board/address';
import { CommandButton } from '../ui/buttons';
import { Ago, Card, Facts } from '../ui/page';
import { Chip } from '../ui/status';
import { faultInWords } from '../words/reasons';
import { needsSettings, stateOf, totalOf, type Part } from './agency-health';
import { PauseButton } from './destinations-tab';
import { HourPlot } from './hour-plot';

const FIGURES = [
  { status: 'waiting', label: 'waiting', tone: 'busy' },
  { status: 'failed', label: 'failed', tone: 'bad' },
  { status: 'held', label: 'held back', tone: 'held' },
] as const;

const settingsOf = ({ id, bundle_id }: Destination): string =>
  `/bundles/${bundle_id}/destinations/${id}`;

interface Props {
  agency: Agency;
  /** The most urgent first. */
  parts: Part[];
  worst: Part;
}

export function HealthCard({ agency, parts, worst }: Props): ReactElement {
  const rightsOf = useRights();
  const total = totalOf(parts.map(({ health }) => health));
  const { last_delivered_at, lastFault } = total;
  const { tone, words } = stateOf(worst);
  const stuck = parts.filter(
    ({ destination, health }) =>
      health.failed + (destination.enabled ? health.waiting : 0) > 0 &&
      rightsOf(destination).canSend,
  );
  const toMend = parts.find((part) => needsSettings(part) && rightsOf(part.destination).canManage);
  return (
    <Card title={agency.name} aside={<Chip tone={tone}>{words}</Chip>}>
      <p className="hint login">{loginOf(worst.destination)}</p>
      <div className="figures">
        {FIGURES.map(({ status, label, tone: alert }) => (
          <Link
            key={status}
            className={total[status] > 0 ? alert : 'none'}
            href={boardHref({ agency: idsOf(agency).join(','), status })}
          >
            <strong>{total[status]}</strong> {label}
          </Link>
        ))}
      </div>
      {(stuck.length > 0 || toMend) && (
        <div className="row">
          {toMend && (
            <Link className="button primary" href={settingsOf(toMend.destination)}>
              Check settings
            </Link>
          )}
          <CommandButton
            className={toMend ? undefined : 'primary'}
            run={(api) =>
              Promise.all(
                stuck.map(({ destination }) =>
                  api.post(`/api/destinations/${destination.id}/retry`),
                ),
              )
            }
          >
            <RotateCw aria-hidden />
            Retry all
          </CommandButton>
        </div>
      )}
      <Facts
        facts={[
          ['Last delivery', last_delivered_at ? <Ago at={last_delivered_at} /> : 'None'],
          [
            'Last error',
            lastFault?.last_error_at ? (
              <>
                {faultInWords(agency.name, lastFault.last_cause, lastFault.last_error)},{' '}
                <Ago at={lastFault.last_error_at} />
                {lastFault.last_cause !== 'other' && <p className="hint">{lastFault.last_error}</p>}
              </>
            ) : (
              'None'
            ),
          ],
        ]}
      />
      <HourPlot minutes={total.minutes} />
      {parts.length > 1 ? (
        <details>
          <summary>In {parts.length} bundles</summary>
          <BundleRows parts={parts} />
        </details>
      ) : (
        <BundleRows parts={parts} />
      )}
    </Card>
  );
}

function BundleRows({ parts }: Pick<Props, 'parts'>): ReactElement {
  const rightsOf = useRights();
  return (
    <ul className="divided">
      {parts.map((part) => {
        const { destination } = part;
        const { bundle, canManage } = rightsOf(destination);
        return (
          <li key={destination.id} className="row spread">
            <div>
              <p>{bundle?.name}</p>
              {parts.length > 1 && <p className="hint">{stateOf(part).words}</p>}
            </div>
            {canManage && (
              <div className="row">
                <PauseButton destination={destination} />
                <Link className="button" href={settingsOf(destination)}>
                  Edit
                </Link>
              </div>
            )}
          </li>
        );
      })}
    </ul>
  );
}
