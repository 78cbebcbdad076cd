import { existsSync } from 'node:fs';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { route } from '../../../src/domain/rules/route';
import { rulesDocumentSchema } from '../../../src/domain/rules/schema';
import { app13, array, iim, withSegments, xmp } from './fixtures';
import { set, workbench } from './workbench';

const bench = workbench();
let blank;
beforeAll(async () => (blank = await drawPicture()));

const picture = (...segments) => withSegments(blank, ...segments);

async function matches(bytes, field, operator, value) {
  const filters = [{ field, operator, value, destination_ids: [1] }];
  const rules = rulesDocumentSchema.parse({
    version: 1,
    rules: [{ type: 'filtered_distribute', filters }],
  });
  return route(rules, await bench.read(bytes)).routes.length > 0;
}

test.each(['cp1252', 'utf8'])('a rule for Müller matches undeclared %s', async (charset) => {
  const bytes = picture(app13(iim({ '2:80': 'Müller' }, charset)));
  expect(await matches(bytes, 'byline', 'equals', 'Müller')).toBe(true);
  expect(await matches(bytes, 'byline', 'equals', 'Möller')).toBe(false);
});

test('a name in NFD is matched, removed and not added twice by its NFC form', async () => {
  const names = ['Müller'.normalize('NFD'), 'Kok'];
  const bytes = picture(xmp(array('dc:subject', 'Bag', names)), app13(iim({ '2:25': names })));
  const name = { field: 'keywords', value: 'Müller' };
  expect(await matches(bytes, 'keywords', 'equals', 'Müller')).toBe(true);
  expect((await bench.transform(bytes, { ...name, operation: 'add' })).changed).toBe(false);
  const removed = await bench.transform(bytes, { ...name, operation: 'remove' });
  expect((await bench.read(removed.bytes)).metadata.keywords).toEqual(['Kok']);
});

test.each(['current', 'stale'])(
  'ends_with sees all of a by-line that IIM cut, under a %s digest',
  async (digest) => {
    const name = 'Maximiliane von Hohenberg / Orange Pictures';
    const bytes = picture(
      app13(iim({ '2:80': name.slice(0, 32) }), digest),
      xmp(array('dc:creator', 'Seq', [name])),
    );
    expect(await matches(bytes, 'byline', 'ends_with', 'Orange Pictures')).toBe(true);
  },
);

test('the last of three persons matches when one name has a comma', async () => {
  const persons = ['Ann Lee', 'Berg, Bo', 'Cy Dahl'];
  const bytes = picture(xmp(array('Iptc4xmpExt:PersonInImage', 'Bag', persons)));
  expect(await matches(bytes, 'persons_shown', 'equals', 'Cy Dahl')).toBe(true);
  expect((await bench.read(bytes)).metadata.persons_shown).toEqual(persons);
});

test.each([
  'FileName',
  'Directory',
  'HardLink',
  'SymLink',
  'Geotag',
  'FileName-de',
  'o',
  'execute',
])('exif:%s is no way to ExifTool’s file operations or options', async (name) => {
  const path = `${bench.saved(blank)}.elsewhere`;
  await expect(bench.rewrite(blank, [set(`exif:${name}`, path)])).rejects.toThrow(
    'not an EXIF tag',
  );
  expect(existsSync(path)).toBe(false);
});

test.each(['equals', 'contains', 'regex'])(
  '%s takes a no-break space for a space, on either side',
  async (operator) => {
    const named = (name) => picture(xmp(array('Iptc4xmpExt:PersonInImage', 'Bag', [name])));
    expect(await matches(named('Femke Kok'), 'persons_shown', operator, 'Femke\u00a0Kok')).toBe(
      true,
    );
    expect(await matches(named('Femke\u00a0Kok'), 'persons_shown', operator, 'Femke Kok')).toBe(
      true,
    );
  },
);
