import { loginOf } from '../api/agencies';
import { mayManage } from '../api/queries';
import type { Bundle, Destination, Recipient, User } from '../api/types';
import { hasLogin } from '../destinations/ways';

type Server = Destination & Pick<Recipient, 'destination_type'>;

/** Destinations that each keep their own copy of one login. */
export interface LoginGroup {
  key: string;
  /** The one that was changed last first, as it is the likeliest to have today's password. */
  destinations: [Server, ...Server[]];
  /** One that has this login already. */
  recipient: Recipient | undefined;
}

/** Those of different owners stay apart, or one of them would get the use of the other's password. */
export function loginGroupsOf(
  me: User,
  bundles: readonly Bundle[],
  destinations: readonly Destination[],
  recipients: readonly Recipient[],
): LoginGroup[] {
  const groups: LoginGroup[] = [];
  for (const destination of destinations
    .filter(hasLogin)
    .toSorted((a, b) => b.updated_at.localeCompare(a.updated_at))) {
    const bundle = bundles.find(({ id }) => id === destination.bundle_id);
    if (destination.recipient_id !== null || !bundle || !mayManage(me, bundle)) continue;
    const key = `${bundle.owner_id} ${loginOf(destination)}`;
    const recipient = recipients.find((each) => `${each.owner_id} ${loginOf(each)}` === key);
    const group = groups.find((each) => each.key === key);
    if (group) group.destinations.push(destination);
    else groups.push({ key, destinations: [destination], recipient });
  }
  return groups.filter((group) => group.recipient !== undefined || group.destinations.length > 1);
}
