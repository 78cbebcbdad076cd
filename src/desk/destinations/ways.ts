import type { Destination } from '../api/types';
import { loginInWords } from './login-values';

/** How a destination gets its pictures. A saved one cannot change it. */
export type Way = 'server' | 'gallery' | 'mail' | 'rclone';

type Typed = Pick<Destination, 'destination_type'>;
type ServerType = Exclude<Typed['destination_type'], Way>;

export function wayOf({ destination_type: type }: Typed): Way {
  return type === 'gallery' || type === 'mail' || type === 'rclone' ? type : 'server';
}

/** Only a server has a host, a port and a user name. */
export function hasLogin<Given extends Typed>(
  destination: Given,
): destination is Given & { destination_type: ServerType } {
  return wayOf(destination) === 'server';
}

/** Where the pictures go, without the folder. */
export function placeInWords(destination: Destination): string {
  if (hasLogin(destination)) return loginInWords(destination);
  const { destination_type: type, to, remote } = destination;
  if (type === 'mail') return `Mail to ${to ?? ''}`;
  return type === 'rclone' ? `Cloud storage · ${remote ?? ''}` : 'Gallery link';
}

export const hasEnded = ({ expires_at }: Destination): boolean =>
  expires_at !== null && Date.parse(expires_at) <= Date.now();
