import { posix } from 'node:path';
import { FTPError, type Client, type FTPResponse } from 'basic-ftp';
import { folderPath, ServerRefusal, Unconfirmed, type Connection } from '../connection';
import { ContentStream } from '../content-stream';
import type { LocalFile } from '../local-file';
import type { DeliveryError } from '../types';
import { failure } from '../wording';
import { classify, type Circumstances } from './classify';
import type { DataChannel } from './data-channel';

const GOODBYE_MS = 2000;

type Context = Omit<Circumstances, 'secret'>;

export class FtpConnection implements Connection {
  /** The server's working folder. Relative to the login's if `home` is unknown. */
  private folder: string;

  constructor(
    private readonly client: Client,
    private readonly channel: DataChannel,
    private readonly home: string | undefined,
    private readonly secret: string,
  ) {
    this.folder = folderPath(this.home, '');
  }

  get closed(): boolean {
    return this.client.closed;
  }

  async enter(folder: string): Promise<string> {
    const path = folderPath(this.home, folder);
    if (path === this.folder) return path;
    if (!posix.isAbsolute(path) && this.folder !== '.') {
      const cause = 'the server does not say which folder the login began in';
      throw failure('folder', cause, true);
    }
    const context: Context = { step: 'folder', doing: `opening ${path}` };
    if ((await this.ask(`CWD ${path}`, context)) instanceof ServerRefusal) {
      const notCreated = await this.create(path);
      const entered = await this.ask(`CWD ${path}`, context);
      if (entered instanceof ServerRefusal)
        throw entered.retryable ? entered : (notCreated ?? entered);
    }
    return (this.folder = path);
  }

  upload(file: LocalFile, name: string): Promise<void> {
    return this.channel.use(() => this.store(file, name));
  }

  async rename(from: string, to: string): Promise<void> {
    const context: Context = { step: 'transfer', doing: `renaming to ${to}` };
    await this.demand(`RNFR ${argument(from)}`, context);
    await this.demand(`RNTO ${argument(to)}`, { ...context, otherwise: 'target' });
  }

  async remove(name: string): Promise<boolean> {
    return !(
      (await this.ask(`DELE ${argument(name)}`, { step: 'transfer' })) instanceof ServerRefusal
    );
  }

  async sizeOf(name: string): Promise<number | undefined> {
    const reply = await this.ask(`SIZE ${argument(name)}`, { step: 'transfer' });
    const digits =
      reply instanceof ServerRefusal ? undefined : /^213 (\d+)/.exec(reply.message)?.[1];
    return digits === undefined ? undefined : Number(digits);
  }

  checkDataChannel(): Promise<void> {
    return this.channel.use(async () => {
      try {
        await this.client.prepareTransfer(this.client.ftp);
      } catch (error) {
        throw this.faultOf(error, { step: 'data channel' }, this.closed);
      }
    });
  }

  async quit(): Promise<void> {
    const { ftp } = this.client;
    const timer = setTimeout(() => this.destroy(), GOODBYE_MS);
    ftp.dataSocket = undefined;
    // The server's hanging up arrives as an error.
    await ftp.handle('QUIT', (reply, task) => {
      if (reply instanceof Error) task.resolve(undefined);
      else ftp.socket.end();
    });
    clearTimeout(timer);
    this.destroy();
  }

  destroy(): void {
    this.client.close();
  }

  /** Servers answer MKD of an existing folder in every way, so only a later CWD can judge. */
  private async create(path: string): Promise<ServerRefusal | undefined> {
    const parent = posix.dirname(path);
    if (parent === path || path === folderPath(this.home, '')) return undefined;
    await this.create(parent);
    const reply = await this.ask(`MKD ${path}`, { step: 'folder', doing: `creating ${path}` });
    return reply instanceof ServerRefusal ? reply : undefined;
  }

  private async store(file: LocalFile, name: string): Promise<void> {
    const source = new ContentStream(file);
    // basic-ftp reports a read error while it matters; one that comes later must not be fatal.
    source.on('error', () => undefined);
    try {
      await this.client.uploadFrom(source, argument(name));
    } catch (error) {
      const midTransfer = source.readableFlowing !== null;
      const answered = error instanceof FTPError && error.code !== 421;
      const step = midTransfer || (this.channel.opened && answered) ? 'transfer' : 'data channel';
      const unconfirmed = midTransfer && !answered && this.channel.drained;
      // A data port that would not open leaves the control connection in step with the server.
      const lost = this.closed || (this.channel.opened && !answered);
      const fault = this.faultOf(error, { step, midTransfer }, lost);
      if (!unconfirmed) throw fault;
      throw new Unconfirmed(`${fault.message} after the whole file was sent`);
    } finally {
      source.destroy();
    }
    if (source.bytesRead !== file.size) {
      const cause = 'our copy of the picture changed while it was being sent';
      throw failure('transfer', cause, true);
    }
  }

  private async demand(command: string, context: Context): Promise<void> {
    const reply = await this.ask(command, context);
    if (reply instanceof ServerRefusal) throw reply;
  }

  private async ask(command: string, context: Context): Promise<FTPResponse | ServerRefusal> {
    try {
      return await this.client.send(command);
    } catch (error) {
      const fault = this.faultOf(error, context, !(error instanceof FTPError));
      if (fault instanceof ServerRefusal) return fault;
      throw fault;
    }
  }

  /** Classifies an error, and closes the connection if nothing more can be asked of it. */
  private faultOf(error: unknown, context: Context, lost: boolean): DeliveryError {
    const fault = classify(error, { ...context, secret: this.secret });
    if (lost || (error instanceof FTPError && !(fault instanceof ServerRefusal))) this.destroy();
    return fault;
  }
}

/** Servers skip the spaces between a command and its argument. */
function argument(name: string): string {
  return /^\s/.test(name) ? `./${name}` : name;
}
