import { datasetInfo } from '../../domain/fields/iim-datasets';
import { isSegment, MARKER } from '../../jpeg/segments';
import { POINTERS, type Entry } from '../../jpeg/tiff';
import { cutToBytes } from '../charsets';
import type { ExifBlock } from '../exif/block';
import type { ExifToolPool, Tag } from '../exiftool/pool';
import { RESOURCE } from '../iim/photoshop';
import { JPEG_COMMENT } from '../../domain/fields/places';
import { damageTo, iimBlocksOf, packetsOf, type Picture } from '../read/picture';
import { groupedBy, sameItems, sameName } from '../values';
import { contentOf, nameOf } from '../xmp/nodes';

/** A rewrite's three states: as uploaded, as edited in memory, and as read back from the copy. */
export interface Stages {
  original: Picture;
  wanted: Picture;
  written: Picture;
}

type Listing = [name: string, value: string][];

/** ExifTool puts these into any EXIF directory that it makes, as the standard demands them. */
const MANDATORY_EXIF =
  /^([XY]Resolution|ResolutionUnit|YCbCrPositioning|(Exif|Flashpix|Interop)Version|ComponentsConfiguration|GPSVersionID)$/;
const POSITIONS = /(Offsets?|ImageStart|OffsetSchema)$/;

/** The tags that did not get their new value, and those that changed though no edit aimed at them. */
export async function faultsOf(
  exiftool: ExifToolPool,
  stages: Stages,
  aimed: readonly string[],
  exifWasRebuilt: boolean,
): Promise<string[]> {
  const { original, wanted, written } = stages;
  const allowed = new Set(aimed.map((address) => address.split('/')[0]?.toLowerCase()));
  const isAimed = (name: string) =>
    allowed.has(name.toLowerCase()) || allowed.has(name.split(':')[0]);
  const inCopy = listingOf(written);
  const editedExif = wanted.exif.flatMap((block) => block.edited());
  const newDamage = (['iim', 'xmp', 'exif'] as const).filter(
    (kind) => damageTo(written, kind) && !damageTo(wanted, kind),
  );
  const faults = [
    ...newDamage.map((kind) => kind.toUpperCase()),
    ...differences(listingOf(wanted), inCopy),
    ...differences(listingOf(original), inCopy).filter((name) => !isAimed(name)),
    ...editedExif
      .filter((tag) => !isAimed(`exif:${tag.name}`) || !isWritten(tag, stages))
      .map(({ name }) => `exif:${name}`),
    ...(await otherExifChanges(exiftool, stages, exifWasRebuilt)),
  ];
  return [...new Set(faults)];
}

function differences(...listings: [Listing, Listing]): string[] {
  const [before, after] = listings.map((listing) => groupedBy(listing, ([name]) => name));
  // In no order, and with repeats as one, as blocks are merged and properties move to the extension.
  const values = (found: Listing = []) => [...new Set(found.map(([, value]) => value))].sort();
  return [...new Set(listings.flat().map(([name]) => name))].filter(
    (name) => !sameItems(values(before?.get(name)), values(after?.get(name))),
  );
}

/** Everything in the header apart from EXIF. */
function listingOf(picture: Picture): Listing {
  const xmp = packetsOf(picture)
    .flatMap(({ tree }) => tree.properties())
    .map((each): Listing[0] => [`xmp:${nameOf(each)}`, JSON.stringify(contentOf(each))]);
  const iim = iimBlocksOf(picture).flatMap((block) =>
    block.ids().map((id): Listing[0] => {
      const limit = datasetInfo(id)?.maxBytes ?? Infinity;
      const items = block.get(id).map((text) => cutToBytes(text, limit).trim());
      return [`iim:${id}`, items.filter(Boolean).join('\0')];
    }),
  );
  const resources = picture.iim.resources
    .filter(({ id }) => !Object.values<number>(RESOURCE).includes(id))
    .map(({ id, data }): Listing[0] => [`Photoshop resource ${id}`, data.toString('latin1')]);
  const comments = picture.comments.map(({ text }): Listing[0] => [
    JPEG_COMMENT,
    text.trim().slice(0, 1000),
  ]);
  const others = picture.header.segments
    .filter(
      ({ marker }) => ![MARKER.app1, MARKER.app13, MARKER.comment].some((own) => own === marker),
    )
    .filter((segment) => !isSegment(segment, MARKER.app2, 'MPF\0'))
    .map(({ marker, data }): Listing[0] => [`segment ${marker}`, data.toString('latin1')]);
  return [...xmp, ...iim, ...resources, ...comments, ...others].filter(([, value]) => value);
}

function isWritten({ family, name, values: [value] }: Tag, { wanted, written }: Stages): boolean {
  const valuesIn = ({ exif }: Picture) =>
    exif
      .flatMap(({ tags }) => tags)
      .filter((tag) => tag.family === family && sameName(tag.name, name))
      .flatMap(({ values }) => values);
  const found = valuesIn(written);
  if (family === 'MakerNotes') return !found.some((text) => /[1-9]/.test(text));
  if (value === undefined)
    return found.length <= valuesIn(wanted).length || MANDATORY_EXIF.test(name);
  // EXIF drops trailing spaces, and stores numbers as numbers.
  return found.some(
    (text) => text === value.trim() || Math.abs(Number(text) - Number(value)) < 1e-6,
  );
}

/** After a change in place the other tags have the same bytes. Rebuilt ones must decode the same. */
async function otherExifChanges(
  exiftool: ExifToolPool,
  { original, wanted, written }: Stages,
  wasRebuilt: boolean,
): Promise<string[]> {
  const isOther = (tag: Parameters<ExifBlock['aimsAt']>[0]) =>
    !wanted.exif.some((block) => block.aimsAt(tag));
  const nameOfEntry = ({ group, id }: Entry) => `${group} tag ${id}`;
  const unsound = new Set(
    original.exif.flatMap((block) => block.tiff().unsound().map(nameOfEntry)),
  );
  const stored = (block: ExifBlock): Listing => {
    const tiff = block.tiff();
    return tiff
      .entries()
      .filter((entry) => !unsound.has(nameOfEntry(entry)))
      .filter((entry) => !POINTERS.has(entry.id) && isOther(entry))
      .map((entry) => [nameOfEntry(entry), tiff.valueOf(entry).toString('latin1')]);
  };
  const decoded = async ({ segments }: ExifBlock): Promise<Listing> =>
    (await exiftool.read(segments, original.legacyCharset, 'everything'))
      .filter((tag) => isOther(tag) && !POSITIONS.test(tag.name) && !MANDATORY_EXIF.test(tag.name))
      .filter(({ family }) => family === 'EXIF' || family === 'MakerNotes')
      .map(({ group, name, values }) => [`${group}:${name}`, values.join()]);
  const listing = async ({ exif }: Picture) =>
    wasRebuilt ? (await Promise.all(exif.map(decoded))).flat() : exif.flatMap(stored);
  return differences(...(await Promise.all([listing(original), listing(written)])));
}
