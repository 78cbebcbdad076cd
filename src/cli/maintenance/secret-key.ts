import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Settings } from '../../server/settings';
import { StartupError } from '../../common/errors';
import type { DomainEvent } from '../../domain/catalogue';
import { KEY_FILE, loadRootKey } from '../../secrets/root-key';
import { Vault } from '../../secrets/vault';
import type { Progress } from './progress';

/** The key that a server with these settings would use. Unlike the server, it never makes one. */
export async function existingKey({
  SECRET_KEY,
  DATA_DIR,
}: Pick<Settings, 'SECRET_KEY' | 'DATA_DIR'>): Promise<string> {
  if (SECRET_KEY !== undefined) return SECRET_KEY;
  if (existsSync(join(DATA_DIR, KEY_FILE))) return loadRootKey(DATA_DIR);
  throw new StartupError(
    `${DATA_DIR} has no ${KEY_FILE}; set IMAGEBUNDLE_SECRET_KEY to the key that the server uses`,
  );
}

/** Tries a key on the log's newest sealed password: a wrong one would otherwise show only at the first delivery. */
export class KeyCheck {
  #sealed: string | undefined;

  see(event: DomainEvent): void {
    const settings = 'settings' in event ? event.settings : 'changes' in event ? event.changes : {};
    const { sealedPassword, sealedUrl } = settings as Partial<Record<string, string | null>>;
    this.#sealed = sealedPassword ?? sealedUrl ?? this.#sealed;
  }

  warnUnlessOpens(key: string, progress: Progress): void {
    try {
      if (this.#sealed !== undefined) new Vault(key).open(this.#sealed);
    } catch {
      progress.warn(
        `The secret key does not open the destination passwords. IMAGEBUNDLE_SECRET_KEY, or else ${KEY_FILE}, must hold the key that the server used.`,
      );
    }
  }
}
