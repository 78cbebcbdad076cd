/** The datasets of IPTC-IIM 4.2 that JPEGs carry, under the names that ExifTool and Exiv2 print. */
export interface DatasetInfo {
  /** `record:dataset`, such as `2:25`. */
  id: string;
  names: string[];
  maxBytes: number;
  /** `number` is a big-endian integer; `binary` is never decoded as text. */
  kind: 'text' | 'list' | 'number' | 'binary';
}

type Row = [id: string, names: string, maxBytes: number, kind?: DatasetInfo['kind']];

const ROWS: readonly Row[] = [
  ['1:0', 'EnvelopeRecordVersion ModelVersion', 2, 'number'],
  ['1:5', 'Destination', 1024, 'list'],
  ['1:20', 'FileFormat', 2, 'number'],
  ['1:22', 'FileVersion', 2, 'number'],
  ['1:30', 'ServiceIdentifier ServiceId', 10],
  ['1:40', 'EnvelopeNumber', 8],
  ['1:50', 'ProductID', 32, 'list'],
  ['1:60', 'EnvelopePriority', 1],
  ['1:70', 'DateSent', 8],
  ['1:80', 'TimeSent', 11],
  ['1:90', 'CodedCharacterSet CharacterSet', 32, 'binary'],
  ['1:100', 'UniqueObjectName UNO', 80],
  ['1:120', 'ARMIdentifier ARMId', 2, 'number'],
  ['1:122', 'ARMVersion', 2, 'number'],
  ['2:0', 'ApplicationRecordVersion RecordVersion', 2, 'number'],
  ['2:3', 'ObjectTypeReference ObjectType', 67],
  ['2:4', 'ObjectAttributeReference ObjectAttribute', 68, 'list'],
  ['2:5', 'ObjectName', 64],
  ['2:7', 'EditStatus', 64],
  ['2:8', 'EditorialUpdate', 2],
  ['2:10', 'Urgency', 1],
  ['2:12', 'SubjectReference Subject', 236, 'list'],
  ['2:15', 'Category', 3],
  ['2:20', 'SupplementalCategories SuppCategory', 32, 'list'],
  ['2:22', 'FixtureIdentifier FixtureId', 32],
  ['2:25', 'Keywords', 64, 'list'],
  ['2:26', 'ContentLocationCode LocationCode', 3, 'list'],
  ['2:27', 'ContentLocationName LocationName', 64, 'list'],
  ['2:30', 'ReleaseDate', 8],
  ['2:35', 'ReleaseTime', 11],
  ['2:37', 'ExpirationDate', 8],
  ['2:38', 'ExpirationTime', 11],
  ['2:40', 'SpecialInstructions', 256],
  ['2:42', 'ActionAdvised', 2],
  ['2:45', 'ReferenceService', 10, 'list'],
  ['2:47', 'ReferenceDate', 8, 'list'],
  ['2:50', 'ReferenceNumber', 8, 'list'],
  ['2:55', 'DateCreated', 8],
  ['2:60', 'TimeCreated', 11],
  ['2:62', 'DigitalCreationDate DigitizationDate', 8],
  ['2:63', 'DigitalCreationTime DigitizationTime', 11],
  ['2:65', 'OriginatingProgram Program', 32],
  ['2:70', 'ProgramVersion', 10],
  ['2:75', 'ObjectCycle', 1],
  ['2:80', 'By-line', 32, 'list'],
  ['2:85', 'By-lineTitle', 32, 'list'],
  ['2:90', 'City', 32],
  ['2:92', 'Sub-location', 32],
  ['2:95', 'Province-State', 32],
  ['2:100', 'Country-PrimaryLocationCode CountryCode', 3],
  ['2:101', 'Country-PrimaryLocationName CountryName', 64],
  ['2:103', 'OriginalTransmissionReference TransmissionReference', 32],
  ['2:105', 'Headline', 256],
  ['2:110', 'Credit', 32],
  ['2:115', 'Source', 32],
  ['2:116', 'CopyrightNotice Copyright', 128],
  ['2:118', 'Contact', 128, 'list'],
  ['2:120', 'Caption-Abstract Caption', 2000],
  ['2:121', 'LocalCaption', 256],
  ['2:122', 'Writer-Editor Writer', 32, 'list'],
  ['2:125', 'RasterizedCaption', 7360, 'binary'],
  ['2:130', 'ImageType', 2],
  ['2:131', 'ImageOrientation', 1],
  ['2:135', 'LanguageIdentifier Language', 3],
  ['2:184', 'JobID', 64],
  ['2:185', 'MasterDocumentID', 256],
  ['2:186', 'ShortDocumentID', 64],
  ['2:187', 'UniqueDocumentID', 128],
  ['2:188', 'OwnerID', 128],
  ['2:200', 'ObjectPreviewFileFormat PreviewFormat', 2, 'number'],
  ['2:201', 'ObjectPreviewFileVersion PreviewVersion', 2, 'number'],
  ['2:202', 'ObjectPreviewData Preview', 256000, 'binary'],
  ['2:221', 'Prefs', 64],
  ['2:225', 'ClassifyState', 64],
  ['2:228', 'SimilarityIndex', 32],
  ['2:230', 'DocumentNotes', 1024],
  ['2:231', 'DocumentHistory', 256],
  ['2:232', 'ExifCameraInfo', 4096],
  ['2:255', 'CatalogSets', 256, 'list'],
];

export const DATASETS: readonly DatasetInfo[] = ROWS.map(
  ([id, names, maxBytes, kind = 'text']) => ({ id, names: names.split(' '), maxBytes, kind }),
);

const DATASET_WITH_ID = new Map(DATASETS.map((dataset) => [dataset.id, dataset]));

export function datasetInfo(id: string): DatasetInfo | undefined {
  return DATASET_WITH_ID.get(id);
}

/** Letter case and hyphens do not matter, as tools disagree on them. */
export function datasetNamed(name: string): DatasetInfo | undefined {
  const plain = (text: string) => text.replaceAll('-', '').toLowerCase();
  return DATASETS.find(({ names }) => names.some((known) => plain(known) === plain(name)));
}
