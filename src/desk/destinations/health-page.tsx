import { useQueries } from '@tanstack/react-query';
import { Activity } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { agenciesOf } from '../api/agencies';
import { SETTINGS, useDestinations } from '../api/queries';
import type { Destination, Health } from '../api/types';
import { useServices } from '../services';
import { Empty, Loaded, Page } from '../ui/page';
import { Failure } from '../ui/status';
import { rankOf, type Part } from './agency-health';
import { HealthCard } from './health-card';

const POLL_MS = 10_000;

export function HealthPage(): ReactElement {
  return (
    <Page title="Destination health">
      <Loaded query={useDestinations()}>
        {(destinations) =>
          destinations.length === 0 ? (
            <Empty icon={Activity} title="No destinations yet">
              <p>Once a bundle has one, this page shows how it is doing.</p>
              <Link className="button" href="/bundles">
                Go to bundles
              </Link>
            </Empty>
          ) : (
            <Agencies destinations={destinations} />
          )
        }
      </Loaded>
    </Page>
  );
}

/** Nothing shows until all have answered, as the order depends on every one. */
function Agencies({ destinations }: { destinations: Destination[] }): ReactElement {
  const { api } = useServices();
  const answers = useQueries({
    queries: destinations.map(({ id }) => ({
      queryKey: [SETTINGS, 'health', id],
      queryFn: () => api.get<Health>(`/api/destinations/${id}/health`),
      refetchInterval: POLL_MS,
      staleTime: 0,
    })),
  });
  if (answers.some(({ isPending }) => isPending))
    return (
      <p className="loading" role="status">
        Loading…
      </p>
    );
  const partOf = (destination: Destination): Part[] => {
    const health = answers[destinations.indexOf(destination)]?.data;
    return health ? [{ destination, health }] : [];
  };
  const cards = agenciesOf(destinations)
    .flatMap((agency) => {
      const parts = agency.destinations.flatMap(partOf).sort((a, b) => rankOf(a) - rankOf(b));
      return parts[0] ? { agency, parts, worst: parts[0] } : [];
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
    </>
  );
}
