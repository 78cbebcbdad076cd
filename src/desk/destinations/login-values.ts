import type { ConnectionView } from '../../domain/destinations/schemas';

/** The connection keys of a recipient or a destination, as the API gives them. */
export type Login = ConnectionView;

type AsTyped =
  'host' | 'port' | 'username' | 'password' | 'private_key' | 'fingerprint' | 'max_connections';

export type LoginValues = Record<AsTyped, string> &
  Pick<Login, 'destination_type' | 'charset' | 'old_algorithms'> & { forgetsKey: boolean };

export const USUAL_PORTS: Record<Login['destination_type'], string> = {
  ftp: '21',
  ftps: '21',
  ftps_implicit: '990',
  sftp: '22',
};

export function loginValuesOf(saved: Partial<Login> = {}): LoginValues {
  return {
    destination_type: saved.destination_type ?? 'ftp',
    host: saved.host ?? '',
    port: String(saved.port ?? USUAL_PORTS.ftp),
    username: saved.username ?? '',
    password: '',
    private_key: '',
    forgetsKey: false,
    fingerprint: saved.fingerprint ?? '',
    max_connections: String(saved.max_connections ?? 2),
    charset: saved.charset ?? 'utf8',
    old_algorithms: saved.old_algorithms ?? false,
  };
}

/** Text that is no number goes as it is, for the API to refuse in its own words. */
export function numeric(text: string | undefined): number | string | undefined {
  return text?.trim() && Number.isFinite(Number(text)) ? Number(text) : text;
}

/**
 * The connection keys alone, for the body of a recipient or a destination.
 * An empty secret keeps the one that is stored. Keys left undefined are not sent.
 */
export function loginRequestFrom(values: Partial<LoginValues>): object {
  const { destination_type, host, username, charset, old_algorithms } = values;
  return {
    ...{ destination_type, host, username, charset, old_algorithms },
    port: numeric(values.port),
    max_connections: numeric(values.max_connections),
    password: values.password || undefined,
    private_key: values.private_key || (values.forgetsKey ? null : undefined),
    fingerprint: values.fingerprint === '' ? null : values.fingerprint,
  };
}

export function loginInWords({
  destination_type,
  username,
  host,
  port,
}: Pick<Login | LoginValues, 'destination_type' | 'username' | 'host' | 'port'>): string {
  return `${destination_type.replace('_implicit', '').toUpperCase()} · ${username} at ${host}:${port}`;
}
