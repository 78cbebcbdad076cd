import { RotateCw } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { idsOf, loginOf, type Agency } from '../api/agencies';
import { useRights } from '../api/rights';
import type { Destination, Health, Recipient } from '../api/types';
import { boardHref } from '../board/address';
import { EmbargoLine } from '../board/embargo-line';
import { LoginRemedy } from '../recipients/login-remedy';
import { CommandButton } from '../ui/buttons';
import { Ago, Card, Facts } from '../ui/page';
import { Chip } from '../ui/status';
import { count } from '../words/format';
import { errorInWords, faultInWords, liesInLogin } from '../words/reasons';
import { needsSettings, stateOf, totalOf, type Measured, type Part } from './agency-health';
import { PauseButton } from './destinations-tab';
import { HourPlot } from './hour-plot';
import { settingsLink } from './settings-link';
import { hasLogin, placeInWords } from './ways';

const FIGURES = [
  { status: 'waiting', label: 'waiting', tone: 'busy' },
  { status: 'failed', label: 'failed', tone: 'bad' },
  { status: 'held', label: 'held back', tone: 'held' },
] as const;

const settingsOf = ({ id, bundle_id }: Destination): string =>
  `/bundles/${bundle_id}/destinations/${id}`;

interface Props {
  agency: Agency & { recipient?: Recipient };
  /** The most urgent first. */
  parts: Part[];
  /** The recipient's own health, if the user may see it. */
  whole: Health | undefined;
  worst: Measured;
}

export function HealthCard({ agency, parts, whole, worst }: Props): ReactElement {
  const { recipient } = agency;
  const [first] = agency.destinations;
  const place = first && (hasLogin(first) ? loginOf(first) : placeInWords(first));
  const rightsOf = useRights();
  const total = totalOf(whole ? [whole] : parts.map(({ health }) => health));
  const { last_delivered_at, lastFault } = total;
  const { tone, words } = stateOf(worst);
  const stuck = parts.filter(
    ({ destination, health }) =>
      health.failed + (destination.enabled ? health.waiting : 0) > 0 &&
      rightsOf(destination).canSend,
  );
  const { last_cause: cause } = worst.health;
  const toMend = parts.find((part) => needsSettings(part) && rightsOf(part.destination).canManage);
  const listOf = (status: string): string => boardHref({ agency: idsOf(agency).join(','), status });
  const link = toMend
    ? settingsLink(toMend.destination.bundle_id, toMend.destination.id, toMend.health.last_cause)
    : cause === 'undecodable' &&
      total.failed > 0 && { href: listOf('failed'), words: 'See which to replace' };
  const remedy =
    recipient && needsSettings(worst) && liesInLogin(cause) ? (
      <LoginRemedy recipient={recipient} cause={cause} />
    ) : (
      link && (
        <Link className="button primary" href={link.href}>
          {link.words}
        </Link>
      )
    );
  const retryPaths =
    recipient && (total.failed > 0 || stuck.length > 0)
      ? [`/api/recipients/${recipient.id}/retry`]
      : stuck.map(({ destination }) => `/api/destinations/${destination.id}/retry`);
  return (
    <Card title={agency.name} aside={<Chip tone={tone}>{words}</Chip>}>
      <p className="hint login">
        {recipient ? loginOf(recipient) : place}
        {recipient && (
          <>
            {' · '}
            <Link href={`/recipients/${recipient.id}`}>Edit login</Link>
          </>
        )}
      </p>
      <div className="figures">
        {FIGURES.map(({ status, label, tone: alert }) => (
          <Link key={status} className={total[status] > 0 ? alert : 'none'} href={listOf(status)}>
            <strong>{total[status]}</strong> {label}
          </Link>
        ))}
      </div>
      <EmbargoLine
        count={total.scheduled}
        destinationIds={idsOf(agency)}
        href={listOf('scheduled')}
      />
      {retryPaths.length > 0 && (
        <div className="row">
          {remedy}
          <CommandButton
            className={remedy ? undefined : 'primary'}
            run={(api) => Promise.all(retryPaths.map((path) => api.post(path)))}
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
                {lastFault.last_cause !== 'other' && (
                  <p className="hint">{errorInWords(lastFault.last_error ?? '')}</p>
                )}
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
          <summary>
            In{' '}
            {count(new Set(parts.map(({ destination }) => destination.bundle_id)).size, 'bundle')}
          </summary>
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
