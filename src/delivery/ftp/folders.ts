import { posix } from 'node:path';
import type { FTPResponse } from 'basic-ftp';
import { SERVER_CHARSETS, type ServerCharset } from '../../domain/destinations/events';
import { canSpell } from '../charset';
import { folderPath, ServerRefusal } from '../connection';
import { failure } from '../wording';

/** What a login has shown of the server. */
export interface Welcome {
  /** The folder that it lands in, if the server names it in a form we can build on. */
  home: string | undefined;
  /** False if we spell in UTF-8, and the server has not agreed to that. */
  knowsCharset: boolean;
}

type Ask = (
  command: string,
  doing: string,
  charset?: ServerCharset,
) => Promise<FTPResponse | ServerRefusal>;

/** Up to the end of the first name that is not ASCII. */
const ACCENTED_START = /^\p{ASCII}*\P{ASCII}[^/]*/u;

/** A session's working folder. */
export class WorkingFolder {
  /** Relative to the login's if `home` is unknown. */
  #path: string;

  constructor(
    private readonly ask: Ask,
    private readonly welcome: Welcome,
  ) {
    this.#path = folderPath(welcome.home, '');
  }

  async enter(folder: string): Promise<string> {
    const path = folderPath(this.welcome.home, folder);
    if (path === this.#path) return path;
    if (!posix.isAbsolute(path) && this.#path !== '.') {
      const cause = 'the server does not say which folder the login began in';
      throw failure('folder', cause, true);
    }
    const open = (): ReturnType<Ask> => this.ask(`CWD ${path}`, `opening ${path}`);
    if ((await open()) instanceof ServerRefusal) {
      await this.#refuseToGarble(path);
      const notCreated = await this.#create(path);
      const entered = await open();
      if (entered instanceof ServerRefusal)
        throw entered.retryable ? entered : (notCreated ?? entered);
    }
    return (this.#path = path);
  }

  async warning(): Promise<string | undefined> {
    if (this.welcome.knowsCharset || !ACCENTED_START.test(this.#path)) return undefined;
    if (/^ UTF-?8/im.test((await this.ask('FEAT', 'listing features')).message)) return undefined;
    return `the server does not say that it knows UTF-8, so the agency may see ${this.#path} garbled. If so, set the destination's charset, such as cp1252`;
  }

  /** A second folder with a garbled name would take pictures that nobody at the agency sees. */
  async #refuseToGarble(path: string): Promise<void> {
    const start = ACCENTED_START.exec(path)?.[0];
    if (this.welcome.knowsCharset || start === undefined) return;
    for (const charset of SERVER_CHARSETS) {
      if (charset === 'utf8' || !canSpell(start, charset)) continue;
      const reply = await this.ask(`CWD ${start}`, `opening ${start}`, charset);
      if (reply instanceof ServerRefusal) continue;
      // No path is spelt so, so the next picture changes folder.
      this.#path = '';
      const cause = `the server does not know UTF-8, and spells ${start} in ${charset}; set the destination's charset to ${charset}`;
      throw failure('folder', cause, false);
    }
  }

  /** Servers answer MKD of an existing folder in every way, so only a later CWD can judge. */
  async #create(path: string): Promise<ServerRefusal | undefined> {
    const parent = posix.dirname(path);
    if (parent === path || path === folderPath(this.welcome.home, '')) return undefined;
    await this.#create(parent);
    const reply = await this.ask(`MKD ${path}`, `creating ${path}`);
    return reply instanceof ServerRefusal ? reply : undefined;
  }
}
