import type { Destination } from '../api/types';
import type { WishChanges } from '../rules/wishes';
import { loginRequestFrom, loginValuesOf, numeric, type LoginValues } from './login-values';

type AsTyped = 'name' | 'remote_path' | 'filename_template' | 'correction_prefix' | 'retry_hours';

/** What a destination has of its own, whoever's login it uses. */
type OwnValues = Record<AsTyped, string> & Pick<Destination, 'on_name_clash' | 'temp_name'>;

export interface DestinationValues extends LoginValues, OwnValues {
  wishChanges: WishChanges;
  /** The recipient that was chosen for a new destination. */
  chosenId?: number;
  /** For a saved destination with a login of its own. */
  becomesRecipient: boolean;
  /** The destination that a save has added before it failed, and that the next one completes. */
  addedId?: number;
}

export function ownValuesOf(saved: Partial<Destination> = {}): OwnValues {
  return {
    name: saved.name ?? '',
    remote_path: saved.remote_path ?? '',
    filename_template: saved.filename_template ?? '',
    correction_prefix: saved.correction_prefix ?? '',
    on_name_clash: saved.on_name_clash ?? 'rename',
    retry_hours: String(saved.retry_hours ?? 24),
    temp_name: saved.temp_name ?? true,
  };
}

export function valuesOf(saved?: Destination): DestinationValues {
  return {
    ...loginValuesOf(saved),
    ...ownValuesOf(saved),
    wishChanges: {},
    becomesRecipient: false,
  };
}

/** Keys left undefined are not sent. */
export function ownRequestFrom(values: Partial<OwnValues>): object {
  const { name, remote_path, on_name_clash, temp_name } = values;
  return {
    ...{ name, remote_path, on_name_clash, temp_name },
    retry_hours: numeric(values.retry_hours),
    filename_template: values.filename_template === '' ? null : values.filename_template,
    correction_prefix: values.correction_prefix === '' ? null : values.correction_prefix,
  };
}

export function requestFrom(values: Partial<DestinationValues>): object {
  return { ...loginRequestFrom(values), ...ownRequestFrom(values) };
}
