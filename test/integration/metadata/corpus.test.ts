import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { firstScanFault } from '../../../src/jpeg/scan-fault';
import { parseHeader } from '../../../src/jpeg/segments';
import { set, skipAloud, strip, testWithExiv2, workbench } from './workbench';

const folder = process.env.IMAGEBUNDLE_CORPUS;
const manifest = folder ? JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8')) : [];

const CHECKED_FIELDS =
  'persons_shown keywords caption headline credit byline city country event category'.split(' ');
const CAPTION = 'Femke Kok wint in Łódź &amp; "Zürich": 1e3 $5 100%';

/** Tags that a rewrite may change: the caption's copies, and those that describe the layout. */
const EXIFTOOL_MAY_CHANGE =
  /^(SourceFile|errors|warnings|System:|ExifTool:|Composite:|File:(CurrentIPTCDigest|ExifByteOrder)|XMP-x:|XMP-xmpNote:)|:(Description(-.+)?|Caption-Abstract|ImageDescription|IPTCDigest|CodedCharacterSet|\w+RecordVersion|\w+Offset|MPImage(Start|Length))$/;
const EXIV2_MAY_CHANGE =
  /^\S+\.(description|Caption|ImageDescription|UserComment|XP(Title|Comment|Subject)|CharacterSet|ModelVersion|RecordVersion|ExifTag|GPSTag|InteroperabilityTag|JPEGInterchangeFormat|MakerNote|Offset|HasExtendedXMP)( |$)/;

if (folder) describe('the corpus', corpusSuite);
else skipAloud('the corpus', 'IMAGEBUNDLE_CORPUS is not set');

function corpusSuite() {
  const bench = workbench();

  test('has pictures', () => expect(manifest.length).toBeGreaterThan(0));

  describe.each(manifest)('$file', ({ file, expected, unchecked, traits }) => {
    const original = readFileSync(join(folder, file));
    const legacyCharset = traits.includes('iim-macroman') ? 'macroman' : 'cp1252';
    let before, rewritten;

    beforeAll(async () => {
      before = await bench.read(original, { legacyCharset });
      rewritten = await bench.rewrite(original, [set('caption', CAPTION)], { legacyCharset });
    });

    test('would pass the check of a resumed upload', () => {
      expect(firstScanFault([original].values())).toBeUndefined();
    });

    test('reads as the manifest says', async () => {
      const { metadata, unreadable } = await bench.read(original);
      const checked = CHECKED_FIELDS.filter(
        (name) => !unchecked.includes(name) && name in metadata,
      );
      expect(Object.fromEntries(checked.map((name) => [name, metadata[name]]))).toEqual(expected);
      expect(unreadable).toEqual({});
    });

    test('keeps its picture data and its other fields under a new caption', async () => {
      const after = await bench.read(rewritten.bytes);
      expect(after.metadata).toEqual({ ...before.metadata, caption: CAPTION });
      expect(after.warnings).toEqual([]);
      expect(await imageHash(rewritten.bytes)).toBe(await imageHash(original));
      expect((await sharp(rewritten.bytes).metadata()).width).toBeGreaterThan(0);
      const unexpected = rewritten.warnings.filter(
        (each) => !/still in the copy, in (iim|xmp):/.test(each),
      );
      expect(unexpected.join()).toMatch(traits.includes('c2pa') ? /C2PA/ : /^$/);
      // Its preview is moved, and compared with the other tags.
      if (traits.includes('camera-sony')) return;
      expect(afterHeader(rewritten.bytes).equals(afterHeader(original))).toBe(true);
    });

    test('shows ExifTool the new caption everywhere, and nothing else changed', async () => {
      const charset = traits.includes('iim-utf8-undeclared') ? 'UTF8' : legacyCharset;
      const [was, is] = [await allTags(original, charset), await allTags(rewritten.bytes, 'Latin')];
      expect(is['IPTC:Caption-Abstract']).toBe(CAPTION);
      expect(is['XMP-dc:Description']).toBe(CAPTION);
      expect(is['Photoshop:IPTCDigest']).toBe(is['File:CurrentIPTCDigest']);
      const wasCaption = (value) => String(value).trim() === before.metadata.caption?.trim();
      const lost = Object.entries(was).filter(
        ([tag, value]) =>
          !EXIFTOOL_MAY_CHANGE.test(tag) &&
          value !== '' &&
          // UTF-8 in a block that is otherwise not, which ExifTool misreads in the original.
          Buffer.from(String(value), 'latin1').toString() !== is[tag] &&
          JSON.stringify(is[tag]) !== JSON.stringify(value) &&
          !(wasCaption(value) && is[tag] === CAPTION),
      );
      expect(lost.map(([tag, value]) => [tag, value, is[tag]])).toEqual([]);
      for (const tag of Object.keys(was).filter((each) =>
        /Description|Comment|Abstract/.test(each),
      )) {
        if (wasCaption(was[tag])) expect([tag, is[tag]]).toEqual([tag, CAPTION]);
      }
    });

    testWithExiv2('shows Exiv2 the new caption everywhere, and nothing else changed', () => {
      const [was, is] = [bench.exiv2(original), bench.exiv2(rewritten.bytes)];
      expect(is.tags).toContain(`Iptc.Application2.Caption ${CAPTION}`);
      if (!traits.includes('xmp-rejected-by-exiv2')) {
        expect(is.tags.find((tag) => tag.startsWith('Xmp.dc.description'))).toContain(CAPTION);
      }
      // Exiv2 prints IIM as it is stored, so only ExifTool can judge what was converted.
      const comparable = was.tags.filter(
        (tag) => !EXIV2_MAY_CHANGE.test(tag) && !tag.includes('\ufffd'),
      );
      expect(comparable.filter((tag) => !is.tags.includes(tag))).toEqual([]);
      expect(
        is.tags.filter((tag) => tag.startsWith('Iptc.Application2.') && tag.includes('\ufffd')),
      ).toEqual([]);
    });

    test('loses its position and serial numbers to strip, and no field', async () => {
      const { bytes = original } = await bench.rewrite(
        original,
        [strip(['gps', 'serial_numbers'])],
        { legacyCharset },
      );
      const left = Object.entries(await bench.tagsOf(bytes)).filter(
        ([tag, value]) => /:GPS|SerialNumber$/.test(tag) && /[1-9]/.test(String(value)),
      );
      expect(left).toEqual([]);
      const { metadata } = await bench.read(bytes, { legacyCharset });
      expect(metadata).toEqual({ ...before.metadata, camera_serial: undefined });
    });
  });

  const afterHeader = (bytes) => bytes.subarray(parseHeader(bytes).end);

  const readRaw = (bytes, readArgs) =>
    bench.exiftool.readRaw(bench.saved(bytes), { readArgs, useMWG: false });

  const imageHash = async (bytes) => (await readRaw(bytes, ['-ImageDataHash'])).ImageDataHash;

  /** With previews, gain maps and the colour profile as their bytes. */
  const allTags = (bytes, charset) =>
    readRaw(bytes, [
      '-G1',
      '-a',
      '-b',
      '-n',
      '-all',
      '-ICC_Profile',
      '-charset',
      `iptc=${charset}`,
    ]);
}
