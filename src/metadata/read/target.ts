import { fieldNamed, type Field } from '../../domain/fields/fields';
import { datasetInfo } from '../../domain/fields/iim-datasets';
import { fromIimDate, isCoarserDate, toIimDate } from '../dates';
import { echoesOf, IIM_TIME, twinsOf, type Place } from '../places';
import { isCopyOf } from '../values';
import { addressOf, copiesAt, damageTo, firstOf, itemsAt, type Picture } from './picture';

/** What a rule names, a field or a tag address, with every copy of it in one picture. */
export interface Target {
  isList: boolean;
  maxBytes?: number;
  /** The value that counts. */
  winner: string[];
  /** Where a new value goes even if nothing was there. */
  mainPlaces: Place[];
  /** The same tags in further packets and blocks. */
  repeats: Place[];
  languages: Place[];
  twins: Place[];
  echoes: Place[];
  /** Set when one of its places is damaged. */
  damage?: string;
}

export function targetOf(picture: Picture, name: string): Target {
  const field = fieldNamed(name);
  return field ? fieldSubject(picture, field) : addressSubject(picture, name);
}

function addressSubject(picture: Picture, text: string): Target {
  const address = addressOf(text);
  const blocks = copiesAt(picture, text);
  const defaults = blocks.map(([copy]) => copy);
  const winner = firstOf(defaults);
  const info = address.kind === 'iim' ? datasetInfo(address.dataset) : undefined;
  const listByNature =
    address.kind === 'xmp'
      ? picture.xmp.some((packet) => packet.isList(address))
      : info?.kind === 'list';
  return {
    isList: listByNature || (winner.length > 1 && !info),
    maxBytes: info?.maxBytes,
    winner,
    mainPlaces: defaults.slice(0, 1),
    repeats: defaults.slice(1),
    languages: blocks.flatMap(([, ...others]) => others),
    twins: [],
    echoes: [],
    damage: damageTo(picture, address.kind),
  };
}

function fieldSubject(picture: Picture, field: Field): Target {
  const xmpBlocks = field.xmp ? copiesAt(picture, `xmp:${field.xmp}`) : [];
  const xmp = xmpBlocks.map(([copy]) => copy);
  const iim = iimCopies(picture, field);
  const elsewhere = (addresses: string[]) =>
    addresses.flatMap((address) =>
      copiesAt(picture, address)
        .flat()
        .map((copy) =>
          field.type === 'list' && address.startsWith('exif:') ? asList(copy) : copy,
        ),
    );
  return {
    isList: field.type === 'list',
    maxBytes: field.maxBytes,
    winner: winningIim(picture, field) ?? firstOf([...xmp, ...iim]),
    mainPlaces: [...xmp.slice(0, 1), ...iim.slice(0, 1)],
    repeats: [...xmp.slice(1), ...iim.slice(1)],
    languages: xmpBlocks.flatMap(([, ...others]) => others),
    twins: elsewhere(twinsOf(field)),
    echoes: elsewhere(echoesOf(field)),
    damage: damageTo(picture, 'xmp') ?? (field.iim && damageTo(picture, 'iim')),
  };
}

/** The IIM value, if the digest shows that it was edited later and XMP does not say the same. */
export function winningIim(picture: Picture, field: Field): string[] | undefined {
  return picture.iim.editedLater ? differingIim(picture, field) : undefined;
}

/** The IIM value, unless it is what XMP says, cut short or in another charset. */
export function differingIim(picture: Picture, field: Field): string[] | undefined {
  if (!field.xmp) return undefined;
  const iim = firstOf(iimCopies(picture, field));
  const xmp = itemsAt(picture, `xmp:${field.xmp}`);
  // Many programs put only the first of several creators into IIM.
  const comparable = field.name === 'byline' && iim.length === 1 ? xmp.slice(0, 1) : xmp;
  const agrees =
    field.name === 'date_created'
      ? xmp.length > 0 && isCoarserDate(iim.join(), xmp.join())
      : [xmp, comparable].some((items) => isCopyOf(iim, items, field.maxBytes));
  return iim.length > 0 && !agrees ? iim : undefined;
}

function iimCopies(picture: Picture, { name, iim: id }: Field): Place[] {
  if (!id) return [];
  const repeatable = datasetInfo(id)?.kind === 'list';
  return picture.iim.blocks.map((block): Place => {
    if (name !== 'date_created') {
      return {
        get: () => block.get(id).slice(0, repeatable ? undefined : 1),
        set: (items) => block.set(id, items),
      };
    }
    return {
      get: () =>
        block
          .get(id)
          .slice(0, 1)
          .filter((date) => !/^0+$/.test(date))
          .map((date) => fromIimDate(date, block.get(IIM_TIME)[0])),
      set: ([iso]) => {
        const stored = iso === undefined ? undefined : toIimDate(iso);
        block.set(id, stored ? [stored.date] : []);
        block.set(IIM_TIME, stored?.time ? [stored.time] : []);
      },
    };
  });
}

/** Windows keeps all keywords in one EXIF tag. */
function asList(copy: Place): Place {
  return {
    get: () => copy.get().flatMap((text) => text.split(/;\s*/).filter(Boolean)),
    set: (items) => copy.set(items.length > 0 ? [items.join(';')] : []),
  };
}
