import { fieldNamed, type Field } from '../../domain/fields/fields';
import { datasetInfo } from '../../domain/fields/iim-datasets';
import { isCoarserDate } from '../../domain/fields/dates';
import { echoesOf, twinsOf, type Place } from '../../domain/fields/places';
import { isCopyOf } from '../values';
import { fieldCopiesAt } from './field-copies';
import { addressOf, copiesAt, damageTo, firstOf, packetsOf, type Picture } from './picture';

/** What a rule names, a field or a tag address, with every copy of it in one picture. */
export interface Target {
  isList: boolean;
  maxBytes?: number;
  /** The value that counts. */
  winner: string[];
  /** True when only EXIF or an inner block has it, where an agency will not look. */
  isBorrowed: boolean;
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
  return field ? fieldTarget(picture, field) : addressTarget(picture, name);
}

function addressTarget(picture: Picture, text: string): Target {
  const address = addressOf(text);
  const blocks = copiesAt(picture, text);
  const defaults = blocks.map(([copy]) => copy);
  const winner = firstOf(defaults);
  const info = address.kind === 'iim' ? datasetInfo(address.dataset) : undefined;
  const listByNature =
    address.kind === 'xmp'
      ? packetsOf(picture).some((packet) => packet.isList(address))
      : info?.kind === 'list';
  return {
    isList: listByNature || (winner.length > 1 && !info),
    maxBytes: info?.maxBytes,
    winner,
    isBorrowed: false,
    mainPlaces: defaults.slice(0, 1),
    repeats: defaults.slice(1),
    languages: blocks.flatMap(([, ...others]) => others),
    twins: [],
    echoes: [],
    damage: damageTo(picture, address.kind),
  };
}

function fieldTarget(picture: Picture, field: Field): Target {
  const at = (address: string) => fieldCopiesAt(picture, field, address);
  const { xmp, iim, inner, languages } = homesOf(picture, field);
  const own = winningIim(picture, field) ?? firstOf([...xmp, ...iim]);
  // A camera puts its own name into EXIF's description.
  const inExif = field.exif && field.name !== 'caption' ? at(`exif:${field.exif}`).flat() : [];
  const winner = own.length > 0 ? own : firstOf([...inner, ...inExif]);
  return {
    isList: field.type === 'list',
    maxBytes: field.maxBytes,
    winner,
    isBorrowed: own.length < winner.length,
    mainPlaces: [...xmp.slice(0, 1), ...iim.slice(0, 1)],
    repeats: [...xmp.slice(1), ...iim.slice(1), ...inner],
    languages,
    twins: twinsOf(field).flatMap(at).flat(),
    echoes: echoesOf(field).flatMap(at).flat(),
    damage: damageTo(picture, 'xmp') ?? (field.iim && damageTo(picture, 'iim')),
  };
}

/** The field in each XMP packet and IIM block. */
export function homesOf(
  picture: Picture,
  field: Field,
): Record<'xmp' | 'iim' | 'inner' | 'languages', Place[]> {
  const packets = field.xmp ? fieldCopiesAt(picture, field, `xmp:${field.xmp}`) : [];
  const xmp = packets.map(([copy]) => copy);
  const iim = field.iim ? fieldCopiesAt(picture, field, `iim:${field.iim}`).flat() : [];
  const inner = [...xmp.splice(picture.xmp.length), ...iim.splice(picture.iim.blocks.length)];
  return { xmp, iim, inner, languages: packets.flatMap(([, ...others]) => others) };
}

/** The IIM value, if the digest shows that it was edited later and XMP does not say the same. */
export function winningIim(picture: Picture, field: Field): string[] | undefined {
  return picture.iim.editedLater ? differingIim(picture, field) : undefined;
}

/** The IIM value, unless it is what XMP says, cut short or in another charset. */
export function differingIim(picture: Picture, field: Field): string[] | undefined {
  const homes = homesOf(picture, field);
  const [iim, xmp] = [firstOf(homes.iim), firstOf(homes.xmp)];
  // Many programs put only the first of several creators into IIM.
  const comparable = field.name === 'byline' && iim.length === 1 ? xmp.slice(0, 1) : xmp;
  const agrees =
    field.name === 'date_created'
      ? xmp.length > 0 && isCoarserDate(iim.join(), xmp.join())
      : [xmp, comparable].some((items) => isCopyOf(iim, items, field.maxBytes));
  return iim.length > 0 && !agrees ? iim : undefined;
}
