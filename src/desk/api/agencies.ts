import { useMemo } from 'react';
import { hasLogin } from '../destinations/ways';
import { useDestinations } from './queries';
import type { Destination, Recipient } from './types';

/** One login, with the destination that each bundle has for it. */
export interface Agency {
  /** That of its first destination. */
  id: number;
  name: string;
  destinations: Destination[];
}

export const loginOf = ({
  destination_type,
  username,
  host,
  port,
}: Pick<Recipient, 'destination_type' | 'username' | 'host' | 'port'>): string =>
  `${destination_type}://${username}@${host.toLowerCase()}:${port}`;

/** What is the same in each bundle that sends to one client. Many share a remote, in different folders. */
function identityOf(destination: Destination): string {
  const { destination_type, to, remote, name } = destination;
  if (hasLogin(destination)) return loginOf(destination);
  return JSON.stringify([destination_type, remote, to?.toLowerCase() ?? name]);
}

const isSameAgency = (a: Destination, b: Destination): boolean =>
  a.recipient_id && b.recipient_id
    ? a.recipient_id === b.recipient_id
    : identityOf(a) === identityOf(b);

/** Two destinations of one bundle stay apart, so that no picture counts twice for an agency. */
export function agenciesOf(destinations: readonly Destination[]): Agency[] {
  const agencies: Agency[] = [];
  for (const destination of destinations) {
    const { id, name, bundle_id } = destination;
    const open = agencies.filter((agency) =>
      agency.destinations.every(
        (each) => isSameAgency(each, destination) && each.bundle_id !== bundle_id,
      ),
    );
    const agency = open.find((each) => each.name === name) ?? open[0];
    if (agency) agency.destinations.push(destination);
    else agencies.push({ id, name, destinations: [destination] });
  }
  return agencies;
}

/** As `agenciesOf`, but all on one recipient are together, under its name if the user may see it. */
export function agenciesByRecipient(
  destinations: readonly Destination[],
  recipients: readonly Recipient[],
): (Agency & { recipient?: Recipient })[] {
  const linked = new Map<number, Agency & { recipient?: Recipient }>();
  for (const destination of destinations) {
    const { id, name, recipient_id } = destination;
    if (recipient_id === null) continue;
    const recipient = recipients.find((each) => each.id === recipient_id);
    const agency = linked.get(recipient_id);
    if (agency) agency.destinations.push(destination);
    else
      linked.set(recipient_id, {
        id,
        name: recipient?.name ?? name,
        recipient,
        destinations: [destination],
      });
  }
  return [
    ...linked.values(),
    ...agenciesOf(destinations.filter((each) => each.recipient_id === null)),
  ];
}

export const idsOf = ({ destinations }: Agency): number[] => destinations.map(({ id }) => id);

export function useAgencies(): Agency[] {
  const { data } = useDestinations();
  return useMemo(() => agenciesOf(data ?? []), [data]);
}
