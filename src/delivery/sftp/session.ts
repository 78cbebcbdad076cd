import { posix } from 'node:path';
import type { SFTPWrapper, Stats } from 'ssh2';
import { messageOf } from '../../common/errors';
import { folderPath, ServerRefusal, Unconfirmed, type Connection } from '../connection';
import { ContentStream } from '../content-stream';
import type { LocalFile } from '../local-file';
import { DeliveryError, type DeliveryStep } from '../types';
import { failure, failureMessage, networkFault, quote, reasonIn } from '../wording';
import type { Link, Reply } from './link';

/** Every server takes this much. ssh2 would split a larger write, and send its tail out of order. */
const WRITE_BYTES = 30 * 1024;
/** Nearly fills OpenSSH's 2 MB window, so that distance does not limit speed. */
const WRITES_IN_FLIGHT = 64;

const NO_SUCH_FILE = 2;
/** All that the protocol can say of a full disk, a name that is taken or a passing fault. */
const FAILURE = 4;
const UNSUPPORTED = 8;

interface Context {
  step?: DeliveryStep;
  doing: string;
  midTransfer?: boolean;
}

class SftpRefusal extends ServerRefusal {
  constructor(
    readonly status: number,
    words: string,
    { step = 'transfer', doing, midTransfer = false }: Context,
  ) {
    const reason = reasonIn(words) ?? 'other';
    const retryable = midTransfer && status === FAILURE && reason !== 'full';
    super(step, failureMessage(step, `${doing}: ${words}`), retryable, reason, midTransfer);
  }
}

export class SftpConnection implements Connection {
  private folder: string;

  constructor(
    private readonly link: Link,
    private readonly sftp: SFTPWrapper,
    private readonly home: string,
    private readonly secret: string,
  ) {
    this.folder = folderPath(home, '');
  }

  get closed(): boolean {
    return this.link.closed;
  }

  async enter(folder: string): Promise<string> {
    const path = folderPath(this.home, folder);
    if (path !== this.folder) await this.ensure(path);
    return (this.folder = path);
  }

  async upload(file: LocalFile, name: string): Promise<void> {
    // Nothing is accepted yet, so a connection that died while idle may be replaced unseen.
    const handle = await this.ask<Buffer>({ doing: `creating ${name}` }, (reply) =>
      this.sftp.open(this.pathOf(name), 'w', reply),
    ).catch((error: unknown) => {
      throw new DeliveryError('data channel', messageOf(error), true);
    });
    if (handle instanceof ServerRefusal) throw handle;
    const context = { doing: `writing ${name}`, midTransfer: true };
    const close = (): Promise<unknown> =>
      this.ask(context, (reply) => this.sftp.close(handle, reply));
    try {
      await this.write(file, handle, context);
    } catch (error) {
      // Closing a file tells some servers that it is whole; a cut connection does not.
      if (error instanceof ServerRefusal) await close();
      else this.destroy();
      throw error;
    }
    const refusal = await close().catch((error: unknown) => {
      throw new Unconfirmed(`${messageOf(error)} after the whole file was sent`);
    });
    if (refusal instanceof ServerRefusal) throw refusal;
  }

  async rename(from: string, to: string): Promise<void> {
    const [source, target] = [this.pathOf(from), this.pathOf(to)];
    const context = { doing: `renaming to ${to}` };
    // OpenSSH's extension replaces a file in one step. The standard rename will not replace one.
    const replace = (reply: Reply<void>): void => {
      try {
        this.sftp.ext_openssh_rename(source, target, reply);
      } catch {
        reply(Object.assign(new Error('Unsupported'), { code: UNSUPPORTED }));
      }
    };
    if (!(await this.ask(context, replace))) return;
    const refusal = await this.ask(context, (reply) => this.sftp.rename(source, target, reply));
    if (!refusal) return;
    if (refusal.status === UNSUPPORTED || isMissing(await this.stat(source))) throw refusal;
    throw new ServerRefusal('transfer', refusal.message, false, 'target', false);
  }

  async remove(name: string): Promise<boolean> {
    const unlink = (reply: Reply<void>): void => this.sftp.unlink(this.pathOf(name), reply);
    return !(await this.ask({ doing: `removing ${name}` }, unlink));
  }

  async sizeOf(name: string): Promise<number | undefined> {
    const found = await this.stat(this.pathOf(name));
    return found instanceof ServerRefusal ? undefined : found.size;
  }

  /** Files travel on the channel that the login opened. */
  checkDataChannel(): Promise<void> {
    return Promise.resolve();
  }

  quit(): Promise<void> {
    return this.link.quit();
  }

  destroy(): void {
    this.link.cut();
  }

  private pathOf(name: string): string {
    return posix.join(this.folder, name);
  }

  /** A drop box may refuse to describe its folders, so only one known to be missing is a failure. */
  private async ensure(path: string): Promise<void> {
    const found = await this.stat(path, 'folder');
    if (!(found instanceof ServerRefusal)) {
      if (!found.isFile()) return;
      throw failure('folder', `${path} is a file`, false);
    }
    const parent = posix.dirname(path);
    if (parent === path) return;
    await this.ensure(parent);
    const refusal = await this.ask({ step: 'folder', doing: `creating ${path}` }, (reply) =>
      this.sftp.mkdir(path, reply),
    );
    // Another connection may have made it meanwhile.
    if (refusal && isMissing(await this.stat(path, 'folder'))) throw refusal;
  }

  /** In order, as servers that store in the cloud cannot seek. */
  private async write(file: LocalFile, handle: Buffer, context: Context): Promise<void> {
    const inFlight: Promise<Error | undefined>[] = [];
    const drainTo = async (count: number): Promise<void> => {
      while (inFlight.length > count) {
        const failure = await inFlight.shift();
        if (failure) throw failure;
      }
    };
    let sent = 0;
    for await (const piece of piecesOf(file)) {
      const written = this.ask<unknown>(context, (reply) =>
        this.sftp.write(handle, piece, 0, piece.length, sent, reply),
      );
      inFlight.push(
        written.then(
          (outcome) => (outcome instanceof ServerRefusal ? outcome : undefined),
          (error: unknown) => error as Error,
        ),
      );
      sent += piece.length;
      await drainTo(WRITES_IN_FLIGHT - 1);
    }
    await drainTo(0);
  }

  private stat(path: string, step?: DeliveryStep): Promise<Stats | SftpRefusal> {
    return this.ask<Stats>({ step, doing: `finding ${path}` }, (reply) =>
      this.sftp.stat(path, reply),
    );
  }

  /** Gives the server's answer, a refusal included. Rejects if the connection is lost. */
  private async ask<T = void>(
    context: Context,
    send: (reply: Reply<T>) => void,
  ): Promise<T | SftpRefusal> {
    try {
      return await this.link.request(send);
    } catch (error) {
      const words = quote(networkFault(error), this.secret);
      const { code } = error as { code?: unknown };
      if (typeof code === 'number' && !this.closed) return new SftpRefusal(code, words, context);
      this.destroy();
      const { step = 'transfer', doing } = context;
      throw failure(step, `${doing}: ${words}`, true);
    }
  }
}

function isMissing(found: Stats | SftpRefusal): boolean {
  return found instanceof SftpRefusal && found.status === NO_SUCH_FILE;
}

async function* piecesOf(file: LocalFile): AsyncGenerator<Buffer> {
  const source = new ContentStream(file);
  let cause = 'changed while it was being sent';
  try {
    for await (const chunk of source as AsyncIterable<Buffer>) {
      for (let at = 0; at < chunk.length; at += WRITE_BYTES) {
        yield chunk.subarray(at, at + WRITE_BYTES);
      }
    }
    if (source.bytesRead === file.size) return;
  } catch {
    cause = 'cannot be read';
  }
  throw failure('transfer', `our copy of the picture ${cause}`, true);
}
