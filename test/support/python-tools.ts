import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';

const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'imagebundle');

/**
 * A package from PyPI, in a folder of our cache. Its `test` is skipped where pip cannot fetch it, and
 * fails in CI. Synchronous, as Jest must know at once what to skip.
 */
export function pythonPackage(requirement) {
  const folder = join(cache, `python-${requirement.replace('==', '-')}`);
  const tool = { folder, env: { PATH: process.env.PATH, PYTHONPATH: folder }, test, isThere: true };
  try {
    if (!existsSync(folder)) install(requirement, folder);
    return tool;
  } catch (error) {
    if (process.env.CI === 'true') throw error;
    const skip = (name, body) =>
      test.skip(`${name} (skipped: pip could not fetch ${requirement})`, body);
    return { ...tool, test: skip, isThere: false };
  }
}

function install(requirement, target) {
  mkdirSync(dirname(target), { recursive: true, mode: 0o700 });
  const draft = mkdtempSync(`${target}.`);
  try {
    const options = ['--quiet', '--no-input', '--only-binary', ':all:', '--target', draft];
    execFileSync('python3', ['-m', 'pip', 'install', ...options, requirement], {
      stdio: 'pipe',
      timeout: 600_000,
    });
    // Another test file may have been quicker.
    if (!existsSync(target)) renameSync(draft, target);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}
