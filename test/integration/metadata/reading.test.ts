import { drawPicture } from '../../../src/cli/demo/pictures';
import {
  app13,
  array,
  DECLARED_UTF8,
  iim,
  languages,
  photoshop,
  rawXmp,
  resource,
  segment,
  text,
  withSegments,
  xmp,
  xmpCaption,
  xmpText,
} from './fixtures';
import { workbench } from './workbench';

const bench = workbench();
let blank;
beforeAll(async () => (blank = await drawPicture()));

const read = (segments, options = {}) => bench.read(withSegments(blank, ...segments), options);
const fieldsOf = async (...segments) => (await read(segments)).metadata;

test('a picture without metadata has only its size', async () => {
  expect(await read([])).toEqual({
    metadata: { width: '320', height: '240', megapixels: '0.07' },
    unreadable: {},
    warnings: [],
  });
});

test('a file that cannot be opened rejects', async () => {
  await expect(
    bench.engine.read(`${bench.saved(blank)}.gone`, { legacyCharset: 'cp1252' }),
  ).rejects.toThrow('ENOENT');
});

test('EXIF gives the camera and the upright size, but never a caption', async () => {
  const tags = {
    'EXIF:ImageDescription': 'SONY DSC',
    'EXIF:Model': 'Z 9',
    'EXIF:SerialNumber': '007',
    'EXIF:Orientation#': '6',
  };
  expect((await bench.read(await bench.picture({ tags }))).metadata).toEqual({
    width: '240',
    height: '320',
    megapixels: '0.07',
    camera_model: 'Z 9',
    camera_serial: '007',
  });
});

test('three persons stay three when one name has a comma, and one keyword is a list', async () => {
  const persons = ['Femke Kok', 'Smith, Jr.', 'Jutta Leerdam'];
  expect(
    await fieldsOf(
      xmp(array('Iptc4xmpExt:PersonInImage', 'Bag', persons)),
      app13(iim({ '2:25': 'ice' })),
    ),
  ).toMatchObject({ persons_shown: persons, keywords: ['ice'] });
});

test('languages give x-default, else the first, and creators are joined', async () => {
  const packet = xmp(
    languages('dc:description', { de: 'Eis', 'x-default': 'Ice' }),
    languages('dc:title', { nl: 'IJs', de: 'Eis' }),
    array('dc:creator', 'Seq', ['Ann', 'Bo']),
  );
  expect(await fieldsOf(packet)).toMatchObject({ caption: 'Ice', title: 'IJs', byline: 'Ann; Bo' });
});

test('dates are ISO 8601 from either home', async () => {
  const date_created = '2026-02-14T18:30:05+01:00';
  expect(await fieldsOf(app13(iim({ '2:55': '20260214', '2:60': '183005+0100' })))).toMatchObject({
    date_created,
  });
  expect(await fieldsOf(xmp(text('photoshop:DateCreated', date_created)))).toMatchObject({
    date_created,
  });
});

describe('charsets', () => {
  test.each([
    ['cp1252', 'Müller'],
    ['macroman', 'Müller'],
    ['cp1250', 'Łódź'],
    ['cp1251', 'Москва'],
  ])('undeclared %s is read as the legacy charset, with a warning', async (legacyCharset, city) => {
    const { metadata, warnings } = await read([app13(iim({ '2:90': city }, legacyCharset))], {
      legacyCharset,
    });
    expect(metadata.city).toBe(city);
    expect(warnings).toEqual([expect.stringContaining(legacyCharset)]);
  });

  test.each([
    ['undeclared UTF-8', iim({ '2:80': 'Müller' }), 'Müller'],
    ['declared ISO 8859-2', iim({ '1:90': '\x1b-B', '2:80': 'Wałęsa' }, 'iso-8859-2'), 'Wałęsa'],
    ['cp1252 declared as UTF-8', iim({ ...DECLARED_UTF8, '2:80': 'José' }, 'cp1252'), 'José'],
    [
      'UTF-8 cut inside a character',
      iim({ '2:80': Buffer.from(`a${'é'.repeat(16)}`).subarray(0, 32) }),
      `a${'é'.repeat(15)}`,
    ],
  ])('%s', async (_, block, byline) => {
    expect(await fieldsOf(app13(block))).toMatchObject({ byline });
  });
});

describe('IIM against XMP', () => {
  const LONG = 'Maximiliane Müller-Lüdenscheidt von Hohenstein';

  test.each([
    ['none', 'Oslo'],
    ['current', 'Oslo'],
    ['zero', 'Oslo'],
    ['stale', 'Hamar'],
  ])('with digest %s the city is %s, and IIM fills gaps', async (digest, city) => {
    const block = iim({ '2:90': 'Hamar', '2:101': 'Norway' });
    expect(await fieldsOf(xmp(text('photoshop:City', 'Oslo')), app13(block, digest))).toMatchObject(
      { city, country: 'Norway' },
    );
  });

  test.each([
    ['cut at 32 bytes', iim({ '2:80': Buffer.from(LONG).subarray(0, 32) }), LONG, LONG],
    ['cut, and in Mac Roman', iim({ '2:80': LONG.slice(0, 32) }, 'macroman'), LONG, LONG],
    ['in a charset without its letters', iim({ '2:80': 'Wałęsa' }, 'cp1252'), 'Wałęsa', 'Wałęsa'],
    ['shortened by an edit', iim({ '2:80': 'Ann Lee' }), 'Ann Lee/Agency', 'Ann Lee'],
    ['another Cyrillic name', iim({ '2:80': 'Иванов' }), 'Петров', 'Иванов'],
  ])('a later IIM by-line that is %s', async (_, block, inXmp, byline) => {
    expect(
      await fieldsOf(xmp(array('dc:creator', 'Seq', [inXmp])), app13(block, 'stale')),
    ).toMatchObject({ byline });
  });
});

test('addresses reach any tag, keyed as they were written', async () => {
  const picture = withSegments(
    await bench.picture({ tags: { 'EXIF:Model': 'R3', 'EXIF:ISO': '3200' } }),
    app13(iim({ '1:5': ['AFP', 'AP'], '2:25': 'ice', '2:240': 'private' })),
    xmp(
      '<Iptc4xmpCore:CreatorContactInfo Iptc4xmpCore:CiEmailWork="desk@example.com"/>',
      text('photoshop:Source', '1e3'),
      array('desk:Queues', 'Bag', ['sport']),
    ),
  );
  const expected = {
    'iim:1:5': ['AFP', 'AP'],
    'iim:2:25': ['ice'],
    'iim:Keywords': ['ice'],
    'iim:2:240': 'private',
    'xmp:photoshop:Source': '1e3',
    'xmp:Iptc4xmpCore:CreatorContactInfo/CiEmailWork': 'desk@example.com',
    'xmp:desk:Queues': ['sport'],
    'exif:Model': 'R3',
    'exif:ISO': '3200',
  };
  const { metadata } = await bench.read(picture, {
    addresses: [...Object.keys(expected), 'xmp:desk:None'],
  });
  expect(metadata).toMatchObject(expected);
  expect(Object.keys(metadata)).not.toContain('xmp:desk:None');
});

test('IIM is found across two segments, and in a second one', async () => {
  const whole = resource(0x404, iim({ '2:90': 'Heerenveen' }));
  expect(
    await fieldsOf(photoshop(whole.subarray(0, 19)), photoshop(whole.subarray(19))),
  ).toMatchObject({ city: 'Heerenveen' });
  expect(
    await fieldsOf(photoshop(resource(0x40a, Buffer.from([1]))), photoshop(whole)),
  ).toMatchObject({ city: 'Heerenveen' });
});

describe('damage', () => {
  const cutXmp = rawXmp(
    xmpText(array('Iptc4xmpExt:PersonInImage', 'Bag', ['Femke Kok'])).slice(0, -70),
  );

  test('broken XMP makes its fields unreadable, apart from those that IIM has whole', async () => {
    const block = iim({ '2:90': 'Hamar', '2:80': 'x'.repeat(32) });
    const { metadata, unreadable, warnings } = await read([cutXmp, app13(block)], {
      addresses: ['xmp:desk:Queues', 'iim:2:7'],
    });
    expect(metadata.city).toBe('Hamar');
    expect(Object.keys(unreadable)).toEqual(
      expect.arrayContaining(['persons_shown', 'caption', 'byline', 'xmp:desk:Queues']),
    );
    expect(Object.keys(unreadable)).not.toContain('iim:2:7');
    expect(warnings).toEqual([expect.stringContaining('XMP is damaged')]);
  });

  test.each([
    ['dataset', app13(iim({ '2:25': ['ice', 'skating'] }).subarray(0, -3))],
    ['resource', photoshop(resource(0x404, iim({ '2:25': ['ice', 'skating'] })).subarray(0, -3))],
  ])('a cut IIM %s makes unreadable what XMP does not have', async (_, broken) => {
    const { metadata, unreadable } = await read([xmp(xmpCaption('Ice')), broken]);
    expect(metadata.caption).toBe('Ice');
    expect(unreadable.keywords).toMatch('damaged');
    expect(unreadable.persons_shown).toBeUndefined();
  });

  test.each([
    ['header', 'nonsense here'],
    ['directory', 'MM\0*\0\0\0\x08\x7f\x7f'],
  ])('a broken EXIF %s makes unreadable only what it might have supplied', async (_, tiff) => {
    const { unreadable } = await read([segment(0xe1, 'Exif\0\0', tiff)]);
    expect(Object.keys(unreadable)).toEqual([
      'byline',
      'copyright',
      'date_created',
      'rating',
      'camera_model',
      'camera_serial',
    ]);
  });

  test('a file cut inside its metadata, or no JPEG at all, has nothing absent', async () => {
    for (const bytes of [
      withSegments(blank, xmp(xmpCaption('Ice'))).subarray(0, 99),
      Buffer.from('text'),
    ]) {
      const { metadata, unreadable } = await bench.read(bytes);
      expect(metadata).toEqual({});
      expect(Object.keys(unreadable)).toEqual(
        expect.arrayContaining(['caption', 'event', 'width']),
      );
    }
  });

  test('a bare ampersand, NUL padding and cp1252 in XMP are not damage', async () => {
    const packet = Buffer.from(`${xmpText(xmpCaption('Müller & Söhne'))}\0\0`, 'latin1');
    expect(await read([rawXmp(packet)])).toMatchObject({
      metadata: { caption: 'Müller & Söhne' },
      unreadable: {},
    });
  });
});
