import { useQuery } from '@tanstack/react-query';
import { ReceiptText } from 'lucide-react';
import type { ReactElement } from 'react';
import { useLocation, useSearch } from 'wouter';
import { useBundles, useDestinations, useRecipients } from '../api/queries';
import type { DeliveryTotals } from '../api/types';
import { SharedLoginsHint } from '../recipients/shared-logins';
import { useServices } from '../services';
import { Empty, Loaded, Page } from '../ui/page';
import { chosenIn, deliveriesHref, queryOf, type Choices, type Chosen } from './address';
import { agencyTotalsOf, countsFor, isSameChoice } from './agency-totals';
import { AgencyButtons, DeliveryFilters } from './delivery-filters';
import { DeliveryList } from './delivery-list';
import { TotalCard } from './total-card';

export function DeliveriesPage(): ReactElement {
  const { api } = useServices();
  const [, navigate] = useLocation();
  const chosen = chosenIn(useSearch());
  const choose = (choices: Choices): void =>
    navigate(deliveriesHref(choices, location.search), { replace: true });
  // Of all agencies, so that each one's button has its count whichever is chosen.
  const path = `/api/deliveries/totals?${queryOf({ ...chosen, recipient: undefined, destination: undefined })}`;
  const totals = useQuery({
    queryKey: [path],
    queryFn: () => api.get<DeliveryTotals>(path),
    staleTime: 0,
  });
  return (
    <Page title="Deliveries">
      <DeliveryFilters chosen={chosen} onChoose={choose} />
      <Loaded query={totals}>
        {(data) => <Results totals={data} chosen={chosen} onChoose={choose} />}
      </Loaded>
    </Page>
  );
}

interface Props {
  totals: DeliveryTotals;
  chosen: Chosen;
  onChoose: (choices: Choices) => void;
}

function Results({ totals, chosen, onChoose }: Props): ReactElement | null {
  const [recipients, bundles, destinations] = [useRecipients(), useBundles(), useDestinations()];
  if (recipients.isPending || bundles.isPending) return null;
  const { recipient, destination } = chosen;
  const agencies = agencyTotalsOf(totals, recipients.data ?? [], bundles.data ?? []);
  const counts = countsFor(totals, chosen);
  let agency = agencies.find(({ choice }) => isSameChoice(choice, chosen));
  // A chosen agency keeps its button in a month in which it got nothing.
  if (!agency && (recipient ?? destination)) {
    const known = recipient ? recipients.data : destinations.data;
    const name = known?.find(({ id }) => id === (recipient ?? destination))?.name;
    agency = { choice: { recipient, destination }, name: name ?? 'Unknown agency', ...counts };
    agencies.push(agency);
  }
  return (
    <>
      {agencies.length > 0 && <AgencyButtons {...{ agencies, chosen, onChoose }} />}
      {counts.count === 0 ? (
        <Empty icon={ReceiptText} title="No deliveries">
          <p>Pictures are listed here once an agency has them. Try other days or filters.</p>
        </Empty>
      ) : (
        <>
          <TotalCard chosen={chosen} agencyName={agency?.name} {...counts} />
          <SharedLoginsHint />
          <DeliveryList chosen={chosen} />
        </>
      )}
    </>
  );
}
