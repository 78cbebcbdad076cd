import { useQueries } from '@tanstack/react-query';
import { Activity, Bell } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { agenciesByRecipient } from '../api/agencies';
import { SETTINGS, useBundles, useDestinations, useRecipients } from '../api/queries';
import type { Destination, Health } from '../api/types';
import { useSummary } from '../live/use-summary';
import { SharedLoginsHint } from '../recipients/shared-logins';
import { useServices } from '../services';
import { Empty, Loaded, Page } from '../ui/page';
import { Failure } from '../ui/status';
import { rankOf, worstOf, type Part } from './agency-health';
import { HealthCard } from './health-card';

const POLL_MS = 10_000;

const destinationPath = ({ id }: { id: number }): string => `/api/destinations/${id}/health`;
const recipientPath = ({ id }: { id: number }): string => `/api/recipients/${id}/health`;

export function HealthPage(): ReactElement {
  return (
    <Page
      title="Health"
      actions={
        <Link className="button" href="/alerts">
          <Bell aria-hidden />
          Alerts
        </Link>
      }
    >
      <Loaded query={useDestinations()}>
        {(destinations) => <Agencies destinations={destinations} />}
      </Loaded>
    </Page>
  );
}

/** Nothing shows until all have answered, as the order depends on every one. */
function Agencies({ destinations }: { destinations: Destination[] }): ReactElement {
  const { api } = useServices();
  const [bundles, recipients, summary] = [useBundles(), useRecipients(), useSummary()];
  const isKnown = [bundles, recipients, summary].every(({ isPending }) => !isPending);
  // A season leaves dozens of archived bundles. They are asked only while something is stuck there.
  const isWatched = ({ id, bundle_id }: Destination): boolean =>
    !bundles.data?.find((each) => each.id === bundle_id)?.archived ||
    (summary.data?.problems.some(({ destination_id }) => destination_id === id) ?? false);
  const agencies = agenciesByRecipient(destinations, recipients.data ?? []).filter(
    (agency) => isKnown && agency.destinations.some(isWatched),
  );
  const paths = agencies.flatMap((agency) => [
    ...(agency.recipient ? [recipientPath(agency.recipient)] : []),
    ...agency.destinations.filter(isWatched).map(destinationPath),
  ]);
  const answers = useQueries({
    queries: paths.map((path) => ({
      queryKey: [SETTINGS, path],
      queryFn: () => api.get<Health>(path),
      refetchInterval: POLL_MS,
      staleTime: 0,
    })),
  });
  if (!isKnown || answers.some(({ isPending }) => isPending))
    return (
      <p className="loading" role="status">
        Loading…
      </p>
    );
  if (agencies.length === 0)
    return (
      <Empty
        icon={Activity}
        title={destinations.length > 0 ? 'No destinations in use' : 'No destinations yet'}
      >
        <p>Once a bundle has one, this page shows how it is doing.</p>
        <Link className="button" href="/bundles">
          Go to bundles
        </Link>
      </Empty>
    );

  const healthAt = (path: string): Health | undefined => answers[paths.indexOf(path)]?.data;
  const partOf = (destination: Destination): Part[] => {
    const health = healthAt(destinationPath(destination));
    return health ? [{ destination, health }] : [];
  };
  const cards = agencies
    .flatMap((agency) => {
      const parts = agency.destinations.flatMap(partOf).sort((a, b) => rankOf(a) - rankOf(b));
      const whole = agency.recipient && healthAt(recipientPath(agency.recipient));
      const worst = worstOf(parts, whole);
      // Each count leads to the pictures of exactly the destinations that it counts.
      const counted = whole ? agency.destinations : parts.map(({ destination }) => destination);
      return worst ? { agency: { ...agency, destinations: counted }, parts, whole, worst } : [];
    })
    .sort(
      (a, b) => rankOf(a.worst) - rankOf(b.worst) || a.agency.name.localeCompare(b.agency.name),
    );
  return (
    <>
      <Failure error={answers.find(({ data }) => !data)?.error ?? null} />
      <div className="tiles">
        {cards.map((card) => (
          <HealthCard key={card.agency.id} {...card} />
        ))}
      </div>
      <SharedLoginsHint />
    </>
  );
}
