import type { Field } from '../../domain/fields/fields';
import { datasetInfo } from '../../domain/fields/iim-datasets';
import {
  fromIimDate,
  isBlankDate,
  isIsoDate,
  toIimDate,
  toIsoDate,
} from '../../domain/fields/dates';
import { EXIF_ZONE, IIM_TIME, type Place } from '../../domain/fields/places';
import { copiesAt, type Picture } from './picture';

/** `copiesAt`, with values in the field's own form, however each format spells them. */
export function fieldCopiesAt(
  picture: Picture,
  field: Field,
  address: string,
): [Place, ...Place[]][] {
  const [kind] = address.split(':');
  const asField = (copy: Place, block: number): Place => {
    const beside = (other: string) => copiesAt(picture, other)[block]?.[0];
    if (field.name === 'date_created') {
      if (kind === 'iim') return asIimDate(copy, beside(IIM_TIME));
      if (kind === 'exif') return asExifDate(copy, beside(EXIF_ZONE));
      return { ...copy, get: () => datesIn(copy).map(toIsoDate) };
    }
    if (kind === 'iim' && datasetInfo(field.iim ?? '')?.kind !== 'list') {
      return { ...copy, get: () => copy.get().slice(0, 1) };
    }
    if (kind === 'exif' && field.type === 'list') return asWindowsList(copy);
    if (/RatingPercent|MicrosoftPhoto:Rating/.test(address)) return asWindowsRating(copy);
    if (kind === 'exif' && field.name === 'rating') {
      // EXIF has no half stars and no -1.
      return { ...copy, set: (items) => copy.set(items.filter((text) => /^\d$/.test(text))) };
    }
    return copy;
  };
  return copiesAt(picture, address).map(([first, ...others], block) => [
    asField(first, block),
    ...others.map((copy) => asField(copy, block)),
  ]);
}

function datesIn(copy: Place): string[] {
  return copy
    .get()
    .slice(0, 1)
    .filter((text) => !isBlankDate(text));
}

function asIimDate(date: Place, time: Place | undefined): Place {
  return {
    get: () => datesIn(date).map((text) => fromIimDate(text, time?.get()[0])),
    set: ([iso]) => {
      const stored = iso === undefined ? undefined : toIimDate(iso);
      date.set(stored ? [stored.date] : []);
      time?.set(stored?.time ? [stored.time] : []);
    },
  };
}

function asExifDate(date: Place, zone: Place | undefined): Place {
  const get = () =>
    datesIn(date).flatMap((text) =>
      [text + (zone?.get().join() ?? ''), text].map(toIsoDate).filter(isIsoDate).slice(0, 1),
    );
  const set: Place['set'] = ([iso = '']) => {
    // EXIF cannot leave out the day or the time. A new day keeps the camera's time.
    if (iso !== '' && iso.length < 10) return;
    const whole = iso.length === 10 ? iso + (get()[0]?.slice(10) || 'T00:00') : iso;
    const { date: day, time } = toIimDate(whole);
    const stamp = time && (day + time).replace(/(.{4})(..)(..)(..)(..)(..).*/, '$1:$2:$3 $4:$5:$6');
    const offset = time?.slice(6).replace(/..$/, ':$&');
    date.set(stamp ? [stamp] : []);
    if (zone?.get().length) zone.set(offset ? [offset] : []);
  };
  return { get, set };
}

/** Windows keeps all keywords in one tag. */
function asWindowsList(copy: Place): Place {
  return {
    get: () => copy.get().flatMap((text) => text.split(/;\s*/).filter(Boolean)),
    set: (items) => copy.set(items.length > 0 ? [items.join(';')] : []),
  };
}

/** Windows keeps each number of stars as a percentage. */
function asWindowsRating(copy: Place): Place {
  const percents = ['0', '1', '25', '50', '75', '99'];
  return {
    get: () =>
      copy.get().map((text) => String(Number(text) > 0 ? Math.round(Number(text) / 25) + 1 : 0)),
    set: (items) => copy.set(items.flatMap((stars) => percents[Number(stars)] ?? [])),
  };
}
