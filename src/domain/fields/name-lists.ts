/** A name as it is to be, or nothing if it goes. */
export type Rename = (name: string) => string | undefined;
/** Edits the names in one entry of a list. `known` are names that may hold its separator. */
type Format = (entry: string, rename: Rename, known: readonly string[]) => string | undefined;

const single: Format = (entry, rename) => rename(entry);

const joinedBy =
  (...separators: RegExp[]): Format =>
  (entry, rename) => {
    const separator = separators.map((each) => each.exec(entry)?.[0]).find(Boolean) ?? ';';
    return entry
      .split(separator)
      .flatMap((name) => rename(name) ?? [])
      .join(separator);
  };
const joined = joinedBy(/; ?/, /, ?/);

/** A path goes with its last keyword. One further up is only taken out of it. */
const path =
  (separator: string): Format =>
  (entry, rename, known) => {
    const whole = known.find(
      (name) => name.includes(separator) && (separator + entry).endsWith(separator + name),
    );
    const names = entry.split(separator);
    const last = rename(names.splice(-(whole ?? '').split(separator).length).join(separator));
    return last && [...names.flatMap((name) => rename(name) ?? []), last].join(separator);
  };

/** ACDSee keeps its tree of keywords as XML within one text. */
const categories: Format = (entry, rename) => {
  let xml = entry.replace(/(?<=<Category\b[^<>]*>)[^<]+/g, (text) => {
    const name = text.replaceAll('&amp;', '&');
    const fresh = rename(name) ?? '';
    return fresh === name ? text : fresh.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  });
  const empty = /<Categor(y|ies)\b[^<>]*><\/Categor\1>/;
  while (xml !== entry && empty.test(xml)) xml = xml.replace(empty, '');
  return xml;
};

/** Where other programs keep keywords and people. A field after "/" may be at any depth. */
export const NAME_LISTS: Record<string, Record<string, Format>> = {
  keywords: {
    'xmp:lr:hierarchicalSubject': path('|'),
    'xmp:lr:weightedFlatSubject': single,
    'xmp:digiKam:TagsList': path('/'),
    'xmp:MicrosoftPhoto:LastKeywordXMP': path('/'),
    'xmp:MicrosoftPhoto:LastKeywordIPTC': path('/'),
    'xmp:mediapro:CatalogSets': path('|'),
    'xmp:expressionmedia:CatalogSets': path('|'),
    'xmp:acdsee:keywords': path('|'),
    'xmp:acdsee:categories': categories,
    'xmp:mwg-kw:Keywords/Keyword': single,
    'xmp:pdf:Keywords': joined,
    'xmp:xmp:Keywords': joined,
    'iim:2:255': path('|'),
    'exif:XPKeywords': joinedBy(/; ?/),
  },
  persons_shown: {
    'xmp:mwg-rs:Regions/Name': single,
    'xmp:acdsee-rs:Regions/Name': single,
    'xmp:MP:RegionInfo/PersonDisplayName': single,
    'xmp:Iptc4xmpExt:PersonInImageWDetails/PersonName': single,
    'xmp:Iptc4xmpExt:ImageRegion/PersonInImage': single,
    'xmp:mediapro:People': single,
    'xmp:expressionmedia:People': single,
  },
};
