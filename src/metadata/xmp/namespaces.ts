/** By their usual prefixes. Any other prefix means what the picture's own packet says it means. */
export const NAMESPACES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    dc: 'http://purl.org/dc/elements/1.1/',
    photoshop: 'http://ns.adobe.com/photoshop/1.0/',
    xmp: 'http://ns.adobe.com/xap/1.0/',
    xmpRights: 'http://ns.adobe.com/xap/1.0/rights/',
    xmpMM: 'http://ns.adobe.com/xap/1.0/mm/',
    xmpDM: 'http://ns.adobe.com/xmp/1.0/DynamicMedia/',
    xmpNote: 'http://ns.adobe.com/xmp/note/',
    Iptc4xmpCore: 'http://iptc.org/std/Iptc4xmpCore/1.0/xmlns/',
    Iptc4xmpExt: 'http://iptc.org/std/Iptc4xmpExt/2008-02-29/',
    plus: 'http://ns.useplus.org/ldf/xmp/1.0/',
    GettyImagesGIFT: 'http://xmp.gettyimages.com/gift/1.0/',
    photomechanic: 'http://ns.camerabits.com/photomechanic/1.0/',
    lr: 'http://ns.adobe.com/lightroom/1.0/',
    crs: 'http://ns.adobe.com/camera-raw-settings/1.0/',
    cc: 'http://creativecommons.org/ns#',
    tiff: 'http://ns.adobe.com/tiff/1.0/',
    exif: 'http://ns.adobe.com/exif/1.0/',
    exifEX: 'http://cipa.jp/exif/1.0/',
    aux: 'http://ns.adobe.com/exif/1.0/aux/',
    acdsee: 'http://ns.acdsee.com/iptc/1.0/',
    'acdsee-rs': 'http://ns.acdsee.com/regions/',
    digiKam: 'http://www.digikam.org/ns/1.0/',
    mediapro: 'http://ns.iview-multimedia.com/mediapro/1.0/',
    expressionmedia: 'http://ns.microsoft.com/expressionmedia/1.0/',
    MicrosoftPhoto: 'http://ns.microsoft.com/photo/1.0/',
    MP: 'http://ns.microsoft.com/photo/1.2/',
    'mwg-rs': 'http://www.metadataworkinggroup.com/schemas/regions/',
    'mwg-kw': 'http://www.metadataworkinggroup.com/schemas/keywords/',
    pdf: 'http://ns.adobe.com/pdf/1.3/',
    hdrgm: 'http://ns.adobe.com/hdr-gain-map/1.0/',
    Container: 'http://ns.google.com/photos/1.0/container/',
  }),
);

const USUAL_PREFIXES = new Map([
  ...[...NAMESPACES.keys()].map((prefix) => [prefix.toLowerCase(), prefix] as const),
  ['xap', 'xmp'],
  ['xapmm', 'xmpMM'],
  ['xaprights', 'xmpRights'],
  ['microsoft', 'MicrosoftPhoto'],
  ['microsoftphoto_1_', 'MicrosoftPhoto'],
  ['iptccore', 'Iptc4xmpCore'],
  ['iptcext', 'Iptc4xmpExt'],
  ['getty', 'GettyImagesGIFT'],
  ['photomech', 'photomechanic'],
]);

/** Also for a prefix in another letter case, or under an older name or ExifTool's. */
export function usualPrefix(prefix: string): string {
  return USUAL_PREFIXES.get(prefix.toLowerCase()) ?? prefix;
}

const PREFIXES = new Map([...NAMESPACES].map(([prefix, uri]) => [uri, prefix]));
const STANDARD_PREFIX = /^(dc|photoshop|xmp|Iptc4xmp(Core|Ext))$/i;

/** Writers drop the last slash and miscount the version. ExifTool forgives both. */
export function prefixFor(namespace: string, written: string): string {
  const closed = namespace.replace(/\/?$/, '/');
  const usual =
    PREFIXES.get(namespace) ??
    PREFIXES.get(closed) ??
    (NAMESPACES.get(written)?.replace(/\d/g, '') === closed.replace(/\d/g, '')
      ? written
      : undefined);
  // What only borrows a standard's prefix is no field to other readers.
  return usual ?? (STANDARD_PREFIX.test(written) ? `${written}-other` : written);
}

export type Shape = 'text' | 'Alt' | 'Bag' | 'Seq';

const SHAPES: [Shape, RegExp][] = [
  ['Alt', /^(dc:(description|title|rights)|xmpRights:UsageTerms|Iptc4xmpExt:Event)$/],
  ['Alt', /^(tiff:(ImageDescription|Copyright)|exif:UserComment)$/],
  ['Alt', /^Iptc4xmpCore:(AltText|ExtDescr)Accessibility$/],
  ['Seq', /^(dc:(creator|date)|plus:(Licensor|ImageCreator|ImageSupplier|CopyrightOwner))$/],
  ['Bag', /^dc:(subject|contributor|publisher|language|relation|type)$/],
  ['Bag', /^(photoshop:SupplementalCategories|Iptc4xmpCore:(Scene|SubjectCode))$/],
  ['Bag', /^Iptc4xmpExt:(PersonInImage(WDetails)?|OrganisationInImage(Name|Code)|ModelAge)$/],
  ['Bag', /^Iptc4xmpExt:(Location(Shown|Created)|ArtworkOrObject|RegistryId|EventId)$/],
  ['Bag', /^(GettyImagesGIFT:Personality|lr:hierarchicalSubject|xmpRights:Owner|xmp:Identifier)$/],
  ['Bag', /^plus:(Model|Property)ReleaseID$/],
];

/** How the standards say that a property is stored. */
export function shapeOf(property: string): Shape {
  return SHAPES.find(([, pattern]) => pattern.test(property))?.[0] ?? 'text';
}
