import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';

const RETRY_DELAYS_MS = [2000, 10_000];

function packagesIn(lockFile) {
  try {
    return JSON.parse(readFileSync(lockFile, 'utf8')).packages;
  } catch {
    return undefined;
  }
}

/** Why node_modules must be installed, or undefined if it fits or is a link to someone else's. */
export function reasonToInstall(root) {
  const modules = lstatSync(join(root, 'node_modules'), { throwIfNoEntry: false });
  if (!modules) return 'node_modules is missing';
  if (modules.isSymbolicLink()) return undefined;

  const wanted = packagesIn(join(root, 'package-lock.json'));
  if (!wanted) throw new Error('package-lock.json is missing or unreadable');
  // npm writes this record last, whether it was run by us or by hand.
  const installed = packagesIn(join(root, 'node_modules/.package-lock.json'));
  if (!installed) return 'node_modules is incomplete';

  for (const [path, { version, optional }] of Object.entries(wanted)) {
    // Optional packages are mostly binaries for other platforms.
    if (path === '' || (optional && !installed[path])) continue;
    const name = path.split('node_modules/').at(-1);
    if (!installed[path] || !existsSync(join(root, path))) return `${name} is missing`;
    if (installed[path].version !== version) return `${name} does not match package-lock.json`;
  }
  return undefined;
}

export async function install(root, say, retryDelays = RETRY_DELAYS_MS) {
  // The build needs dev dependencies, which NODE_ENV=production would leave out.
  const args = ['ci', '--include=dev', '--include=optional', '--no-audit', '--no-fund'];
  // No dependency needs its install script, and we build afterwards.
  args.push('--ignore-scripts');
  for (const delay of [...retryDelays, undefined]) {
    const { status, signal, error } = spawnSync('npm', args, { cwd: root, stdio: 'inherit' });
    if (status === 0) return;
    if (error) throw new Error(`Cannot run npm: ${error.message}`);
    if (signal) throw new Error(`npm ci was ended by ${signal}`);
    if (delay === undefined) break;
    say(`npm ci failed; trying again in ${delay / 1000} s`);
    await pause(delay);
  }
  throw new Error('npm ci failed; its output is above');
}
