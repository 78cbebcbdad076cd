import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const pages = readdirSync('docs')
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

const proseOf = (path) => readFileSync(path, 'utf8').replace(/^ *```.*?^ *```/gms, '');

/** As GitHub makes them: a repeated heading gets `-1`, `-2` and so on. */
function anchorsOf(path) {
  const seen = new Map();
  return [...proseOf(path).matchAll(/^#+ (.+)/gm)].map(([, heading]) => {
    const anchor = heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-');
    const earlier = seen.get(anchor) ?? 0;
    seen.set(anchor, earlier + 1);
    return earlier === 0 ? anchor : `${anchor}-${earlier}`;
  });
}

function relativeLinksOf(page) {
  const text = proseOf(page).replace(/`[^`\n]*`/g, '');
  return [...text.matchAll(/\]\(([^)\s]+)\)/g)]
    .map(([, link]) => link)
    .filter((link) => !/^[a-z]+:/.test(link));
}

test.each(['README.md', ...pages])('every relative link and anchor in %s exists', (page) => {
  const broken = relativeLinksOf(page).filter((link) => {
    const [file, anchor] = link.split('#');
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  });
  expect(broken).toEqual([]);
});

test('the README links to every page', () => {
  const links = relativeLinksOf('README.md');
  expect(pages.filter((page) => !links.includes(page))).toEqual([]);
});
