import { useMemo } from 'react';
import { useDestinations } from './queries';
import type { Destination } from './types';

/** One login, with the destination that each bundle has for it. */
export interface Agency {
  /** That of its first destination. */
  id: number;
  name: string;
  destinations: Destination[];
}

export const loginOf = ({ destination_type, username, host, port }: Destination): string =>
  `${destination_type}://${username}@${host.toLowerCase()}:${port}`;

/** Two destinations of one bundle stay apart, so that no picture counts twice for an agency. */
export function agenciesOf(destinations: readonly Destination[]): Agency[] {
  const agencies: Agency[] = [];
  for (const destination of destinations) {
    const { id, name, bundle_id } = destination;
    const open = agencies.filter((agency) =>
      agency.destinations.every(
        (each) => loginOf(each) === loginOf(destination) && each.bundle_id !== bundle_id,
      ),
    );
    const agency = open.find((each) => each.name === name) ?? open[0];
    if (agency) agency.destinations.push(destination);
    else agencies.push({ id, name, destinations: [destination] });
  }
  return agencies;
}

export const idsOf = ({ destinations }: Agency): number[] => destinations.map(({ id }) => id);

export function useAgencies(): Agency[] {
  const { data } = useDestinations();
  return useMemo(() => agenciesOf(data ?? []), [data]);
}
