import type { Destination } from '../api/types';

type AsTyped =
  | 'name'
  | 'host'
  | 'port'
  | 'username'
  | 'password'
  | 'private_key'
  | 'remote_path'
  | 'fingerprint'
  | 'filename_template'
  | 'correction_prefix'
  | 'max_connections'
  | 'retry_hours';

export type DestinationValues = Record<AsTyped, string> &
  Pick<
    Destination,
    | 'destination_type'
    | 'on_name_clash'
    | 'temp_name'
    | 'requirements'
    | 'charset'
    | 'old_algorithms'
  > & {
    forgetsKey: boolean;
  };

export const USUAL_PORTS: Record<Destination['destination_type'], string> = {
  ftp: '21',
  ftps: '21',
  ftps_implicit: '990',
  sftp: '22',
};

export function valuesOf(saved: Partial<Destination> = {}): DestinationValues {
  return {
    name: saved.name ?? '',
    destination_type: saved.destination_type ?? 'ftp',
    host: saved.host ?? '',
    port: String(saved.port ?? USUAL_PORTS.ftp),
    username: saved.username ?? '',
    password: '',
    private_key: '',
    forgetsKey: false,
    remote_path: saved.remote_path ?? '',
    fingerprint: saved.fingerprint ?? '',
    filename_template: saved.filename_template ?? '',
    correction_prefix: saved.correction_prefix ?? '',
    on_name_clash: saved.on_name_clash ?? 'rename',
    max_connections: String(saved.max_connections ?? 2),
    retry_hours: String(saved.retry_hours ?? 24),
    temp_name: saved.temp_name ?? true,
    charset: saved.charset ?? 'utf8',
    old_algorithms: saved.old_algorithms ?? false,
    requirements: saved.requirements ?? [],
  };
}

/** Text that is no number goes as it is, for the API to refuse in its own words. */
function numeric(text: string | undefined): number | string | undefined {
  return text?.trim() && Number.isFinite(Number(text)) ? Number(text) : text;
}

/** An empty secret keeps the one that is stored. Keys left undefined are not sent. */
export function requestFrom({ forgetsKey, ...values }: Partial<DestinationValues>): object {
  return {
    ...values,
    port: numeric(values.port),
    max_connections: numeric(values.max_connections),
    retry_hours: numeric(values.retry_hours),
    password: values.password || undefined,
    private_key: values.private_key || (forgetsKey ? null : undefined),
    fingerprint: values.fingerprint === '' ? null : values.fingerprint,
    filename_template: values.filename_template === '' ? null : values.filename_template,
    correction_prefix: values.correction_prefix === '' ? null : values.correction_prefix,
  };
}
