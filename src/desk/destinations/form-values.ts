import { blame } from '../api/problem';
import type { Destination } from '../api/types';
import type { WishChanges } from '../rules/wishes';
import { localTimeOf, zonedTimeFrom } from '../ui/local-time';
import { loginRequestFrom, loginValuesOf, numeric, type LoginValues } from './login-values';
import { decimal, sizeRequestFrom, sizeValuesOf, type SizeValues } from './size-values';
import { hasLogin, wayOf, type Way } from './ways';

type AsTyped =
  | 'name'
  | 'remote_path'
  | 'filename_template'
  | 'correction_prefix'
  | 'retry_hours'
  | 'not_before'
  | 'delay_minutes';

/** What a destination has of its own, whoever's login it uses. */
type OwnValues = Record<AsTyped, string> &
  Pick<Destination, 'on_name_clash' | 'temp_name'> & { size: SizeValues };

/** Of a gallery, mail and cloud storage. */
type WayValues = Record<'expires_at' | 'to' | 'subject' | 'remote', string>;

export interface DestinationValues extends LoginValues, OwnValues, WayValues {
  way: Way;
  wishChanges: WishChanges;
  /** The recipient that was chosen for a new destination. */
  chosenId?: number;
  /** For a saved destination with a login of its own. */
  becomesRecipient: boolean;
  /** The destination that a save has added before it failed, and that the next one completes. */
  addedId?: number;
}

export const USUAL_GALLERY_NAME = 'Gallery';

export function ownValuesOf(saved: Partial<Destination> = {}): OwnValues {
  return {
    name: saved.name ?? '',
    remote_path: saved.remote_path ?? '',
    filename_template: saved.filename_template ?? '',
    correction_prefix: saved.correction_prefix ?? '',
    on_name_clash: saved.on_name_clash ?? 'rename',
    retry_hours: String(saved.retry_hours ?? 24),
    temp_name: saved.temp_name ?? true,
    size: sizeValuesOf(saved.image),
    not_before: localTimeOf(saved.not_before),
    delay_minutes: String(saved.delay_minutes || ''),
  };
}

/** `way` is what a new destination begins as. */
export function valuesOf(saved: Destination | undefined, way: Way): DestinationValues {
  return {
    ...loginValuesOf(saved && hasLogin(saved) ? saved : undefined),
    ...ownValuesOf(saved),
    way: saved ? wayOf(saved) : way,
    expires_at: localTimeOf(saved?.expires_at),
    to: saved?.to ?? '',
    subject: saved?.subject ?? '',
    remote: saved?.remote ?? '',
    wishChanges: {},
    becomesRecipient: false,
  };
}

/** The keys that every way has. Those left undefined are not sent. */
function commonRequestFrom(values: Partial<OwnValues>): object {
  const { name, on_name_clash, size, delay_minutes: delay } = values;
  return {
    ...{ name, on_name_clash },
    retry_hours: numeric(values.retry_hours),
    filename_template: values.filename_template === '' ? null : values.filename_template,
    correction_prefix: values.correction_prefix === '' ? null : values.correction_prefix,
    image: size && sizeRequestFrom(size),
    not_before: zonedTimeFrom(values.not_before, 'not_before'),
    delay_minutes: delay === undefined ? undefined : decimal(delay.trim() || '0'),
  };
}

/** For a server, without its login. */
export function ownRequestFrom(values: Partial<OwnValues>): object {
  const { remote_path, temp_name } = values;
  return { ...commonRequestFrom(values), remote_path, temp_name };
}

/** What was typed for another way stays in the form. */
export function requestFrom(values: Partial<DestinationValues>, way: Way): object {
  if (way === 'server') return { ...loginRequestFrom(values), ...ownRequestFrom(values) };
  const { to, subject, remote, remote_path } = values;
  const common = { ...commonRequestFrom(values), destination_type: way };
  if (way === 'mail') return { ...common, to, subject };
  if (way === 'gallery')
    return { ...common, expires_at: zonedTimeFrom(values.expires_at, 'expires_at') };
  if (remote === '') throw blame('remote', new Error('Choose where to store the pictures'));
  return { ...common, remote, remote_path };
}
