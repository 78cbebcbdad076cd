import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { loadEnvironment, parseEnvFile } from '../../../src/server/env-file';
import { scratchFolders } from '../../support/scratch';

const newFolder = scratchFolders();

const TLS = 'IMAGEBUNDLE_FTP_REQUIRE_TLS';

test.each([
  ['a line of spaces', `A=1\n   \n${TLS}=true`],
  ['an indented comment', `A=1\n  # don't = "drop\n${TLS}=true`],
  ['CR line ends', `A=1\r${TLS}=true\r`],
  ['CRLF line ends and tabs', `A=1\r\n\t${TLS}\t=\ttrue\t\r\n`],
  ['export and a no-break space', `export A=1\n\u00a0${TLS}=true\u00a0`],
  ['quotes and comments', `A='1' # one\n${TLS}=true # for the stadium`],
])('%s hides no setting', (_, text) => {
  expect(parseEnvFile(text)).toEqual({ values: { A: '1', [TLS]: 'true' }, warnings: [] });
});

test.each([
  ['winter#2026', 'winter#2026'],
  ['#1', '#1'],
  ['winter#2026 # first start', 'winter#2026'],
  ['"winter #2026"', 'winter #2026'],
  ["it's $HOME=\\n", "it's $HOME=\\n"],
  ['"a\\nb"', 'a\\nb'],
])('the password %s is %s', (typed, value) => {
  for (const name of ['IMAGEBUNDLE_ADMIN_PASSWORD', 'IMAGEBUNDLE_ADMIN_FTP_PASSWORD']) {
    expect(parseEnvFile(`${name}=${typed}`)).toEqual({ values: { [name]: value }, warnings: [] });
  }
});

test.each(['abc#def', 'abc #def', '"a\\nb#c"', "'a\\nb'", '`a"b`', ' a b= '])(
  'a key typed as %s stays the one that Node made of it',
  (typed) => {
    const text = `IMAGEBUNDLE_SECRET_KEY=${typed}\n`;
    expect(parseEnvFile(text).values).toEqual({ ...parseEnv(text) });
  },
);

test('a # that cuts a value short gives a warning, without the value', () => {
  expect(parseEnvFile('\nIMAGEBUNDLE_SECRET_KEY=abc#def').warnings).toEqual([
    '.env line 2: the # in IMAGEBUNDLE_SECRET_KEY begins a comment. If it belongs to the value, put the value in quotes.',
  ]);
});

test('a password that is all comment gives a warning', () => {
  expect(parseEnvFile('IMAGEBUNDLE_ADMIN_PASSWORD= #winter').warnings).toHaveLength(1);
});

test('of two values the later counts, with a warning', () => {
  expect(parseEnvFile('A=\nA=1\nA=2')).toEqual({
    values: { A: '2' },
    warnings: ['.env line 3: A is also set in line 2. The later line counts.'],
  });
});

test("another program's value may go over several lines", () => {
  expect(parseEnvFile(`PEM="a\nb=="\n${TLS}=true`).values).toEqual({
    PEM: 'a\nb==',
    [TLS]: 'true',
  });
});

test.each([
  `${TLS} true`,
  `${TLS}: true`,
  `set ${TLS}=true`,
  '; a comment',
  `${TLS.toLowerCase()}=true`,
  `IMAGEBUNDLE_DATA_DIR=./d ${TLS}=true`,
  'IMAGEBUNDLE_ADMIN_PASSWORD="winter"#2026',
  `${TLS}="true`,
  'OTHER="open',
  'IMAGEBUNDLE_ADMIN_PASSWORD="win"ter',
])('%s stops the start with its line number', (line) => {
  expect(() => parseEnvFile(`# settings\n\n${line}\nIMAGEBUNDLE_HOST="0.0.0.0"`)).toThrow(
    '.env line 3: ',
  );
});

test('the example is understood', () => {
  const text = readFileSync(join(__dirname, '../../../.env.example'), 'utf8');
  expect(parseEnvFile(text)).toEqual({ values: { ...parseEnv(text) }, warnings: [] });
});

test('a file in a legacy charset is refused at the first line that shows it', () => {
  const path = join(newFolder(), '.env');
  writeFileSync(path, 'A=1\r\nIMAGEBUNDLE_ADMIN_PASSWORD=Müller', 'latin1');
  expect(() => loadEnvironment(path)).toThrow('.env line 2: save the file as UTF-8');
});
