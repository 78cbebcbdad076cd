import type { Bundle, DeliveryTotals, Recipient } from '../api/types';
import type { Chosen } from './address';

type Counts = Pick<DeliveryTotals, 'count' | 'withdrawn'>;
type AgencyChoice = Pick<Chosen, 'recipient' | 'destination'>;

export interface AgencyTotal extends Counts {
  choice: AgencyChoice;
  name: string;
}

export const isSameChoice = (a: AgencyChoice, b: AgencyChoice): boolean =>
  a.recipient === b.recipient && a.destination === b.destination;

/** What the list holds once it is narrowed to this agency, or to none. */
export function countsFor(
  totals: DeliveryTotals,
  { recipient, destination }: AgencyChoice,
): Counts & { countsTwice: boolean } {
  const own = totals.destinations.filter(
    ({ recipient_id, destination_id }) =>
      recipient_id === (recipient ?? recipient_id) &&
      destination_id === (destination ?? destination_id),
  );
  const sum = (key: keyof Counts): number => own.reduce((all, each) => all + each[key], 0);
  // Two folders at one agency may each have got the same picture.
  const countsTwice =
    new Set(own.map(({ bundle_id }) => bundle_id)).size <
    new Set(own.map(({ destination_id }) => destination_id)).size;
  return { count: sum('count'), withdrawn: sum('withdrawn'), countsTwice };
}

/** One for each recipient that the user may ask about, and one for each other destination. */
export function agencyTotalsOf(
  totals: DeliveryTotals,
  recipients: readonly Recipient[],
  bundles: readonly Bundle[],
): AgencyTotal[] {
  const agencies = totals.destinations
    .map(({ recipient_id, destination_id, destination_name, bundle_id }) => {
      const recipient = recipients.find(({ id }) => id === recipient_id);
      const bundle = bundles.find(({ id }) => id === bundle_id)?.name ?? 'deleted bundle';
      return recipient
        ? { choice: { recipient: recipient.id }, name: recipient.name, bundle: '' }
        : { choice: { destination: destination_id }, name: destination_name, bundle };
    })
    .filter(
      ({ choice }, index, all) =>
        all.findIndex((each) => isSameChoice(each.choice, choice)) === index,
    );
  return agencies
    .map(({ choice, name, bundle }) => {
      const isAmbiguous = agencies.filter((each) => each.name === name).length > 1;
      return {
        choice,
        name: isAmbiguous && bundle ? `${name} (${bundle})` : name,
        ...countsFor(totals, choice),
      };
    })
    .sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }));
}
