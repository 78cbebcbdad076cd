import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, parse } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

export const DESK = join('src', 'desk');

/** Bundles the desk into dist/desk. Each asset is named by its content, so it can be cached for good. */
export async function buildDesk(root) {
  const [source, target] = [join(root, DESK), join(root, 'dist/desk')];
  const { outputFiles } = await build({
    absWorkingDir: source,
    entryPoints: ['main.tsx', 'styles/index.css', 'icon.svg'],
    outdir: target,
    bundle: true,
    minify: true,
    format: 'esm',
    target: ['chrome111', 'firefox121', 'safari16.4'],
    loader: { '.svg': 'copy' },
    write: false,
  });
  mkdirSync(join(target, 'assets'), { recursive: true });
  let page = readFileSync(join(source, 'index.html'), 'utf8');
  for (const { path, contents } of outputFiles) {
    const { name, ext } = parse(path);
    const asset = `${name}-${createHash('sha256').update(contents).digest('hex').slice(0, 12)}${ext}`;
    writeFileSync(join(target, 'assets', asset), contents);
    writeFileSync(join(target, 'assets', `${asset}.gz`), gzipSync(contents));
    page = page.replace(`/desk/${basename(path)}`, `/desk/${asset}`);
  }
  writeFileSync(join(target, 'index.html'), page);
  writeFileSync(join(target, 'gallery.html'), readFileSync(join(source, 'gallery.html')));
}
