import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toEdits } from '../../../src/domain/rules/transforms';
import { createMetadataEngine } from '../../../src/metadata/engine';
import { pictureStudio } from '../../support/pictures';
import { scratchFolders } from '../../support/scratch';

/** Call at the top of a test file. The engine, working on pictures given as bytes. */
export function workbench() {
  const engine = createMetadataEngine();
  const newFolder = scratchFolders();
  const studio = pictureStudio();
  // Or a letter that spans two chunks of output would be garbled.
  studio.exiftool.on('childStart', (child) => child.proc.stdout.setEncoding('utf8'));
  afterAll(() => engine.close());

  function saved(bytes, name = 'source.jpg') {
    const path = join(newFolder(), name);
    writeFileSync(path, bytes);
    return path;
  }

  const bench = {
    ...studio,
    engine,
    saved,
    read: (bytes, options = {}) =>
      engine.read(saved(bytes), { legacyCharset: 'cp1252', ...options }),

    /** Also holds every rewrite, failed or not, to leaving the original alone and nothing behind. */
    async rewrite(bytes, edits, options = {}) {
      const source = saved(bytes);
      const folder = newFolder();
      const target = join(folder, 'copy.jpg');
      let changed = false;
      try {
        const result = await engine.rewrite(source, target, edits, {
          legacyCharset: 'cp1252',
          ...options,
        });
        changed = result.changed;
        return { ...result, bytes: existsSync(target) ? readFileSync(target) : undefined };
      } finally {
        expect(readFileSync(source).equals(bytes)).toBe(true);
        expect(readdirSync(folder)).toEqual(changed ? ['copy.jpg'] : []);
      }
    },

    /** With transforms as a bundle's rules have them. */
    transform: async (bytes, ...transforms) =>
      bench.rewrite(bytes, toEdits(transforms, await bench.read(bytes))),

    /** Exiv2's lines for a picture, such as `Iptc.Application2.City Łódź`. */
    exiv2(bytes) {
      const { stdout, stderr } = spawnSync('exiv2', ['-u', '-PEIXkv', saved(bytes)], {
        maxBuffer: 1 << 26,
      });
      const tags = stdout
        .toString()
        .split(/\n(?=(?:Exif|Iptc|Xmp)\.)/)
        .filter(Boolean);
      return {
        tags: tags.map((line) => line.replace(/ +/, ' ').trimEnd()),
        complaints: stderr.toString(),
      };
    },
  };
  return bench;
}

const hasExiv2 = spawnSync('exiv2', ['--version']).status === 0;

/** A test that needs Exiv2 as a second opinion. Without it the test is skipped, and in CI fails. */
export function testWithExiv2(name, body) {
  if (hasExiv2) test(name, body);
  else if (process.env.CI === 'true')
    test(name, () => Promise.reject(new Error('exiv2 is not installed')));
  else skipAloud(name, 'exiv2 is not installed');
}

/** Jest only counts skipped tests, and does not say which or why. */
export function skipAloud(name, reason) {
  process.stderr.write(`Skipped, as ${reason}: ${name}\n`);
  test.skip(name, () => {});
}

const edit = (field, apply, reachesEveryCopy) => ({
  kind: 'field',
  field,
  apply,
  reachesEveryCopy,
});
const onEach = (change) => (value) =>
  Array.isArray(value) ? value.map(change) : value && change(value);

export const set = (field, value) => edit(field, () => value, false);
export const clear = (field) => edit(field, () => undefined, true);
export const suffix = (field, text) =>
  edit(field, (value) => onEach((item) => item + text)(value) ?? text, false);
export const replace = (field, find, replacement = '') =>
  edit(
    field,
    onEach((item) => item.replaceAll(find, replacement)),
    true,
  );
export const add = (field, item) => edit(field, (items = []) => [...items, item], false);
export const remove = (field, item) =>
  edit(field, (items) => items?.filter((each) => each.normalize() !== item), true);
export const strip = (tags, except = []) => ({ kind: 'strip', tags, except });
