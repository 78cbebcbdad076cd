import { isDeepStrictEqual } from 'node:util';
import { invalid } from '../../common/errors';
import { SERVER_TYPES, type DestinationType } from './events';
import type { DestinationView } from './schemas';

export type Family = 'server' | 'gallery' | 'mail' | 'rclone';

/** How the keys that not every type has read where a type lacks them. */
export const BLANKS = {
  recipient_id: null,
  host: '',
  port: 0,
  username: '',
  fingerprint: null,
  charset: 'utf8',
  old_algorithms: false,
  remote_path: '',
  temp_name: false,
  expires_at: null,
  to: null,
  subject: null,
  remote: null,
} as const satisfies Partial<DestinationView>;

const KEYS: Record<Family, string[]> = {
  server: [
    'recipient_id',
    'host',
    'port',
    'username',
    'password',
    'private_key',
    'fingerprint',
    'charset',
    'old_algorithms',
    'remote_path',
    'temp_name',
  ],
  gallery: ['expires_at'],
  mail: ['to', 'subject'],
  rclone: ['remote', 'remote_path'],
};

export function familyOf(type: unknown): Family {
  return type === 'gallery' || type === 'mail' || type === 'rclone' ? type : 'server';
}

/** Drops other types' keys where they are blank, as a GET gives them, and refuses them otherwise. */
export function withKeysOf(
  family: Family,
  input: Record<string, unknown>,
): Record<string, unknown> {
  const isForeign = (key: string) =>
    !KEYS[family].includes(key) && Object.values(KEYS).flat().includes(key);
  const blanks: Record<string, unknown> = BLANKS;
  const types: readonly DestinationType[] = family === 'server' ? SERVER_TYPES : [family];
  const issues = Object.entries(input)
    .filter(
      ([key, value]) =>
        isForeign(key) && value !== null && value !== '' && !isDeepStrictEqual(value, blanks[key]),
    )
    .map(([path]) => ({ path, message: `is not for a destination_type of ${types.join(', ')}` }));
  if (issues.length > 0) throw invalid(issues);
  return Object.fromEntries(Object.entries(input).filter(([key]) => !isForeign(key)));
}
