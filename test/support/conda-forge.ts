import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';

const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'imagebundle');

export const onPath = (program) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, program))
    .find((path) => existsSync(path));

/**
 * A program from PATH, or conda-forge's build of it in our cache. Nothing where there is no micromamba.
 * Synchronous, as Jest must know at once what to skip.
 */
export function condaProgram(program, spec) {
  const folder = join(cache, `conda-${spec.replace('=', '-')}`);
  const path = onPath(program) ?? join(folder, 'bin', program);
  if (existsSync(path)) return path;
  if (!onPath('micromamba')) return undefined;
  mkdirSync(cache, { recursive: true, mode: 0o700 });
  const draft = mkdtempSync(`${folder}.`);
  try {
    const where = ['--root-prefix', join(draft, 'root'), '--prefix', join(draft, 'made')];
    const from = ['--override-channels', '--channel', 'conda-forge'];
    execFileSync('micromamba', ['create', '--yes', '--quiet', ...where, ...from, spec], {
      stdio: 'pipe',
      timeout: 600_000,
    });
    // Another test file may have been quicker.
    if (!existsSync(folder)) renameSync(join(draft, 'made'), folder);
    return path;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}
