import { resolve } from 'node:path';
import fc from 'fast-check';
import { AppError } from '../../../src/common/errors';
import { CommandReader } from '../../../src/ingest/ftp-srv/command-reader';
import { Home } from '../../../src/ingest/home';
import { resolvePath } from '../../../src/ingest/paths';

const LIMIT = 64;
const ROOT = '/data/homes/1';
const awkward = [
  '..',
  '../',
  '..\\',
  '/',
  '.',
  '\0',
  '\r',
  '\n',
  '\r\nCWD ',
  '\xff',
  '\xc0\xae',
  '%2e',
  '~',
  'bundle_2/',
  'BUNDLE_1/',
];
const pieces = fc.array(
  fc.oneof(
    {
      weight: 4,
      arbitrary: fc.constantFrom(...awkward).map((text) => Buffer.from(text, 'latin1')),
    },
    {
      weight: 1,
      arbitrary: fc.uint8Array({ maxLength: 80, size: 'max' }).map((bytes) => Buffer.from(bytes)),
    },
  ),
  { maxLength: 60, size: 'max' },
);

function read(chunks) {
  const reader = new CommandReader(LIMIT);
  return [Buffer.from('CWD '), ...chunks, Buffer.from('\r\nNOOP\r\n')].flatMap((chunk) =>
    reader.push(chunk),
  );
}

test('any bytes read the same however they are split, and the next command is understood', () => {
  fc.assert(
    fc.property(pieces, (chunks) => {
      const lines = read(chunks);
      expect(lines).toEqual(read([Buffer.concat(chunks)]));
      expect(lines.at(-1)).toMatchObject({ verb: 'NOOP', argument: '' });
      for (const { argument = '' } of lines) expect(argument).toMatch(/^[^\r\n]{0,64}$/);
    }),
  );
});

test('any walk through folders is refused, or stays inside the home', () => {
  const home = new Home(ROOT, { bundleIds: [1], defaultBundleId: null });
  fc.assert(
    fc.property(pieces, (chunks) => {
      let folder = '/';
      for (const { argument = '' } of read(chunks)) {
        const path = resolvePath(folder, argument);
        let located;
        try {
          located = home.locate(path);
        } catch (error) {
          expect(error).toBeInstanceOf(AppError);
          continue;
        }
        expect(`${resolve(located)}/`.startsWith(`${ROOT}/`)).toBe(true);
        expect(located).not.toContain('\0');
        folder = path;
      }
    }),
    { numRuns: 300 },
  );
});
