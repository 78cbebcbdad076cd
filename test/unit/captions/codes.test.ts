import iconv from 'iconv-lite';
import { savedText } from '../../../src/application/captions/saved-text';
import { parseCodeFile } from '../../../src/domain/captions/code-file';
import { codesOf, expandCodes } from '../../../src/domain/captions/codes';
import { checkEdit } from '../../../src/domain/captions/edits';

const ROSTER = '// Home\nh10\tZoë Müller\tforward\nh7\tSam "Rocket" O\'Neil, Jr.\n';
const ROWS = [
  ['h10', 'Zoë Müller', 'forward'],
  ['h7', 'Sam "Rocket" O\'Neil, Jr.'],
];
const read = (bytes) => parseCodeFile(savedText(Buffer.from(bytes), 'cp1252', 'Advice.').text);

describe('a code file', () => {
  test.each([
    ['as typed', ROSTER],
    ['with a byte-order mark and CRLF', `\ufeff${ROSTER.replaceAll('\n', '\r\n')}`],
    ['with an old Mac’s line ends', ROSTER.replaceAll('\n', '\r')],
    ['with a Mac’s accents', ROSTER.normalize('NFD')],
    ['as Excel’s Unicode text', iconv.encode(ROSTER, 'utf16le', { addBOM: true })],
    ['in UTF-16 without a mark', iconv.encode(ROSTER, 'utf16be')],
    ['in a Windows code page', iconv.encode(ROSTER, 'cp1252')],
    [
      'with Excel’s quotes and padding',
      '// Home\t\t\n\t\t\nh10\tZoë Müller\tforward\nh7 \t"Sam ""Rocket"" O\'Neil, Jr."\t\n',
    ],
    ['as CSV', 'h10,Zoë Müller,forward\nh7,"Sam ""Rocket"" O\'Neil, Jr.",'],
    ['with semicolons', 'sep=;\nh10;Zoë Müller;forward\nh7;Sam "Rocket" O\'Neil, Jr.'],
  ])('is read %s', (_, bytes) => {
    expect(read(bytes).rows).toEqual(ROWS);
  });

  test('keeps the spaces of a replacement, and an open quote swallows no row', () => {
    expect(read('a\t of Oslo \nb\t"Big Jim\nc\tThird').rows).toEqual([
      ['a', ' of Oslo '],
      ['b', '"Big Jim'],
      ['c', 'Third'],
    ]);
  });

  test('warns of each row that gives nothing, and of a code given differently', () => {
    expect(read('a\tOne\na\tOne\nb\tTwo\nb\tThree\nc\n\tNobody').warnings).toEqual([
      'Line 5 has nothing after its code, and was left out.',
      'Line 6 has no code, and was left out.',
      '"b" names no one, as it is given for Two (line 3) and Three (line 4).',
    ]);
  });

  test('that is a workbook is refused as one', () => {
    expect(() => read('PK\x03\x04\x14\0')).toThrow('The file is a workbook or document. Advice.');
  });
});

describe('codes', () => {
  const files = [
    [...ROWS, ['a1', 'Old'], ['cam1', 'Anna'], ['by', 'Photo by {byline}'], ['loop', '=loop=']],
    [
      ['a1', 'New'],
      ['a9', 'Kok'],
      ['a9', 'Leerdam'],
    ],
  ];
  const codes = codesOf(files, '=');
  const picture = { byline: ['Anna Berg'], camera_serial: 'cam1' };
  const caption = (text) => checkEdit({ caption: text }, picture, codes).fields.caption;

  test.each([
    ['=h10= (=h10#2=) and =a1=', 'Zoë Müller (forward) and New'],
    ['=h10==h10#2=', 'Zoë Müllerforward'],
    ['={serial}=; =by=', 'Anna; Photo by Anna Berg'],
    ['2 + 2 = 4 and 1 = 1, says =a1=', '2 + 2 = 4 and 1 = 1, says New'],
    ['https://example.com/?a=1&b=2', 'https://example.com/?a=1&b=2'],
    ['https://example.com/?t=YWI== =a1=', 'https://example.com/?t=YWI== New'],
  ])('%s gives %s', (text, expanded) => {
    expect(caption(text)).toBe(expanded);
  });

  test.each([
    ['=a9=', 'more than once', ['Kok', 'Leerdam']],
    ['=H10=', 'Did you mean =h10= (Zoë Müller)?', ['Zoë Müller']],
    ['=h10#3=', 'its code has 2', ['Zoë Müller', 'forward']],
    ['=x5=', 'not a code of this bundle', []],
    ['=loop=', 'too many further codes', []],
  ])('%s names no one', (text, words, choices) => {
    expect(expandCodes(text, codes, (same) => same).problems).toEqual([
      { token: text, message: expect.stringContaining(words), choices },
    ]);
    expect(() => caption(text)).toThrow(words);
  });

  test('in an edit, are refused where a variable leaves them empty', () => {
    expect(() => caption('={city}=')).toThrow('not a code of this bundle');
  });

  test('an edit is told of a value that is too long for IPTC', () => {
    expect(() => checkEdit({ country_code: 'NORWAY' }, {}, codes)).toThrow('two or three letters');
    expect(checkEdit({ city: 'é'.repeat(17) }, {}, codes).warnings).toEqual([
      'IPTC keeps only the first 32 bytes of city. XMP keeps all.',
    ]);
  });

  test('take the bundle’s delimiter', () => {
    expect(expandCodes('\\a1\\ =a1=', codesOf(files, '\\'), (same) => same).text).toBe('New =a1=');
  });

  test('an edit’s variables see its other values, and an empty one warns', () => {
    const given = { caption: '{persons_shown} in {city}', persons_shown: ['=h10=', 'Zoë Müller'] };
    expect(checkEdit(given, picture, codes)).toEqual({
      fields: { caption: 'Zoë Müller in', persons_shown: ['Zoë Müller'] },
      warnings: ['{city} is empty, so the new caption lacks it.'],
    });
  });
});
