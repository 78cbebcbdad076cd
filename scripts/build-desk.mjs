import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, parse } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

export const DESK = join('src', 'desk');

/** Each page with its own bundle: the names by which it loads its assets, and their sources. */
const PAGES = {
  'index.html': { main: 'main.tsx', index: 'styles/index.css', icon: 'icon.svg' },
  'gallery.html': {
    gallery: 'gallery/main.ts',
    'gallery-style': 'gallery/index.css',
    icon: 'icon.svg',
  },
};

/** Bundles the desk and the gallery into dist/desk. */
export async function buildDesk(root) {
  const [source, target] = [join(root, DESK), join(root, 'dist/desk')];
  mkdirSync(join(target, 'assets'), { recursive: true });
  for (const [file, entryPoints] of Object.entries(PAGES))
    await buildPage(source, target, file, entryPoints);
}

/** Each asset is named by its content, so it can be cached for good. */
async function buildPage(source, target, file, entryPoints) {
  const { outputFiles } = await build({
    absWorkingDir: source,
    entryPoints,
    outdir: target,
    bundle: true,
    minify: true,
    format: 'esm',
    target: ['chrome111', 'firefox121', 'safari16.4'],
    loader: { '.svg': 'copy' },
    write: false,
  });
  let page = readFileSync(join(source, file), 'utf8');
  for (const { path, contents } of outputFiles) {
    const { name, ext } = parse(path);
    const asset = `${name}-${createHash('sha256').update(contents).digest('hex').slice(0, 12)}${ext}`;
    writeFileSync(join(target, 'assets', asset), contents);
    writeFileSync(join(target, 'assets', `${asset}.gz`), gzipSync(contents));
    page = page.replace(`/${basename(path)}"`, `/${asset}"`);
  }
  writeFileSync(join(target, file), page);
}
