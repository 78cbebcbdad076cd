import type { Destination } from '../api/types';
import { loginRequestFrom, loginValuesOf, numeric, type LoginValues } from './login-values';

type AsTyped = 'name' | 'remote_path' | 'filename_template' | 'correction_prefix' | 'retry_hours';

export type DestinationValues = LoginValues &
  Record<AsTyped, string> &
  Pick<Destination, 'on_name_clash' | 'temp_name' | 'requirements'>;

export function valuesOf(saved: Partial<Destination> = {}): DestinationValues {
  return {
    ...loginValuesOf(saved),
    name: saved.name ?? '',
    remote_path: saved.remote_path ?? '',
    filename_template: saved.filename_template ?? '',
    correction_prefix: saved.correction_prefix ?? '',
    on_name_clash: saved.on_name_clash ?? 'rename',
    retry_hours: String(saved.retry_hours ?? 24),
    temp_name: saved.temp_name ?? true,
    requirements: saved.requirements ?? [],
  };
}

/** Keys left undefined are not sent. */
export function requestFrom(values: Partial<DestinationValues>): object {
  const { name, remote_path, on_name_clash, temp_name, requirements } = values;
  return {
    ...loginRequestFrom(values),
    ...{ name, remote_path, on_name_clash, temp_name, requirements },
    retry_hours: numeric(values.retry_hours),
    filename_template: values.filename_template === '' ? null : values.filename_template,
    correction_prefix: values.correction_prefix === '' ? null : values.correction_prefix,
  };
}
