import { hkdfSync, randomBytes } from 'node:crypto';
import { link, open, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { StartupError, systemCodeOf } from '../common/errors';
import { syncFolder } from '../common/sync-folder';

export const KEY_FILE = 'secret.key';
export const MIN_KEY_LENGTH = 16;

/** The data folder's own key. It is made on first use, unless events exist that need an earlier one. */
export async function loadRootKey(dataDir: string, hasEvents = false): Promise<string> {
  const path = join(dataDir, KEY_FILE);
  const stored = await readFile(path, 'utf8').catch(async (error: unknown) => {
    if (systemCodeOf(error) !== 'ENOENT') throw error;
    if (hasEvents) {
      throw new StartupError(
        `The event log is not new, but ${path} is missing. Restore it, or set IMAGEBUNDLE_SECRET_KEY to the key in use; with a new key, every destination password must be saved again`,
      );
    }
    await createKeyFile(path);
    await syncFolder(dataDir);
    return readFile(path, 'utf8');
  });
  if (stored.trim().length < MIN_KEY_LENGTH) {
    throw new StartupError(`${path} holds no usable key. Restore it from a backup.`);
  }
  return stored.trim();
}

export function deriveKey(
  rootKey: string,
  purpose: 'tokens' | 'sealing' | 'gallery links',
): Uint8Array {
  return new Uint8Array(hkdfSync('sha256', rootKey, 'imagebundle', purpose, 32));
}

// Linked into place, so that a crash leaves no half-written key and a racing process's key stands.
async function createKeyFile(path: string): Promise<void> {
  const draft = `${path}.${process.pid}`;
  const file = await open(draft, 'w', 0o600);
  try {
    await file.writeFile(`${randomBytes(32).toString('base64url')}\n`);
    await file.sync();
    await link(draft, path);
  } catch (error) {
    if (systemCodeOf(error) !== 'EEXIST') throw error;
  } finally {
    await file.close();
    await rm(draft);
  }
}
