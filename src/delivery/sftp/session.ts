import { posix } from 'node:path';
import type { SFTPWrapper, Stats } from 'ssh2';
import { messageOf } from '../../common/errors';
import type { ServerCharset } from '../../domain/destinations/events';
import { folderPath, ServerRefusal, Unconfirmed, type Connection } from '../connection';
import { ContentStream } from '../content-stream';
import type { LocalFile } from '../local-file';
import type { Timing } from '../timing';
import { DeliveryError, type DeliveryStep } from '../types';
import { failure, failureMessage, networkFault, quote, reasonIn } from '../wording';
import { pathFor, withPathsAsBytes } from './legacy-paths';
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
  patienceMs?: number;
}

class SftpRefusal extends ServerRefusal {
  constructor(
    readonly status: number,
    words: string,
    { step = 'transfer', doing, midTransfer = false }: Context,
  ) {
    const reason = reasonIn(words) ?? (status === UNSUPPORTED ? 'unsupported' : 'other');
    const retryable = midTransfer && status === FAILURE && reason !== 'full';
    super(step, failureMessage(step, `${doing}: ${words}`), retryable, reason, midTransfer);
  }
}

export class SftpConnection implements Connection {
  readonly confirmsEachByte = true;
  private folder: string;
  /** Why the folder, which the server does not show, could not be created. */
  private notCreated: ServerRefusal | undefined;

  constructor(
    private readonly link: Link,
    private readonly sftp: SFTPWrapper,
    private readonly home: string,
    private readonly given: { secret: string; charset: ServerCharset; timing: Timing },
  ) {
    this.folder = folderPath(home, '');
  }

  get closed(): boolean {
    return this.link.closed;
  }

  async enter(folder: string): Promise<string> {
    const path = folderPath(this.home, folder);
    if (path !== this.folder || this.notCreated) this.notCreated = await this.ensure(path);
    return (this.folder = path);
  }

  /** Files travel on the channel that the login opened. */
  prepareUpload(): Promise<void> {
    return Promise.resolve();
  }

  async upload(file: LocalFile, name: string): Promise<void> {
    // Nothing is accepted yet, so a connection that died while idle may be replaced unseen.
    const handle = await this.ask<Buffer>({ doing: `creating ${name}` }, (reply) =>
      this.sftp.open(this.pathOf(name), 'w', reply),
    ).catch((error: unknown) => {
      throw new DeliveryError('data channel', messageOf(error), true, 'picture');
    });
    if (handle instanceof ServerRefusal) throw this.notCreated ?? handle;
    this.notCreated = undefined;
    const { transferStallMs, confirmMs } = this.given.timing;
    const context = { doing: `writing ${name}`, midTransfer: true, patienceMs: transferStallMs };
    const close = (): Promise<unknown> =>
      this.ask({ ...context, patienceMs: confirmMs }, (reply) => this.sftp.close(handle, reply));
    try {
      await this.write(file, handle, context);
    } catch (error) {
      // Closing a file tells some servers that it is whole; a cut connection does not.
      if (error instanceof ServerRefusal) await close();
      else this.destroy();
      throw error;
    }
    const refusal = await close().catch((error: unknown) => {
      throw new Unconfirmed(`${messageOf(error)} after the whole file was sent`, true);
    });
    if (refusal instanceof ServerRefusal) throw refusal;
  }

  async rename(from: string, to: string): Promise<void> {
    const [source, target] = [this.pathOf(from), this.pathOf(to)];
    const context = { doing: `renaming to ${to}`, patienceMs: this.given.timing.confirmMs };
    const attempt = (send: (reply: Reply<void>) => void): Promise<unknown> =>
      this.ask(context, send).catch((error: unknown) => {
        throw new Unconfirmed(messageOf(error), true);
      });
    // OpenSSH's extension replaces a file in one step. The standard rename will not replace one.
    const replace = (reply: Reply<void>): void => {
      try {
        this.sftp.ext_openssh_rename(source, target, reply);
      } catch {
        reply(Object.assign(new Error('Unsupported'), { code: UNSUPPORTED }));
      }
    };
    if (!(await attempt(replace))) return;
    const refusal = await attempt((reply) => this.sftp.rename(source, target, reply));
    if (!(refusal instanceof ServerRefusal)) return;
    if (refusal.reason !== 'other' || isMissing(await this.stat(posix.join(this.folder, from))))
      throw refusal;
    throw new ServerRefusal('transfer', refusal.message, false, 'target', false);
  }

  async remove(name: string): Promise<boolean> {
    const unlink = (reply: Reply<void>): void => this.sftp.unlink(this.pathOf(name), reply);
    return !(await this.ask({ doing: `removing ${name}` }, unlink));
  }

  async sizeOf(name: string): Promise<number | undefined> {
    const found = await this.stat(posix.join(this.folder, name));
    return found instanceof ServerRefusal ? undefined : found.size;
  }

  /** A bare failure is how a server refuses to create a folder that exists. */
  check(): Promise<string | undefined> {
    const { notCreated, folder } = this;
    if (!notCreated) return Promise.resolve(undefined);
    if (notCreated instanceof SftpRefusal && notCreated.status === FAILURE)
      return Promise.resolve(`the server does not show ${folder}, so only a picture can prove it`);
    const message = `${notCreated.message}. If the agency only hides the folder, pictures will arrive all the same`;
    return Promise.reject(new DeliveryError('folder', message, false));
  }

  quit(): Promise<void> {
    return this.link.quit();
  }

  destroy(): void {
    this.link.cut();
  }

  private pathOf(name: string): string {
    return this.spelt(posix.join(this.folder, name));
  }

  private spelt(path: string): string {
    return pathFor(path, this.given.charset);
  }

  /** A drop box may hide its folders, so only a file can show that one is missing. Gives why it may be. */
  private async ensure(path: string): Promise<ServerRefusal | undefined> {
    const found = await this.stat(path, 'folder');
    if (!(found instanceof ServerRefusal)) {
      if (!found.isFile()) return undefined;
      throw failure('folder', `${path} is a file`, false);
    }
    const parent = posix.dirname(path);
    if (parent === path) return undefined;
    const parentMissing = await this.ensure(parent);
    const refusal = await this.ask({ step: 'folder', doing: `creating ${path}` }, (reply) =>
      this.sftp.mkdir(this.spelt(path), reply),
    );
    // Another connection may have made it meanwhile.
    if (!refusal || !isMissing(await this.stat(path, 'folder'))) return undefined;
    return parentMissing ?? refusal;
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
      this.sftp.stat(this.spelt(path), reply),
    );
  }

  /** Gives the server's answer, a refusal included. Rejects if the connection is lost. */
  private async ask<T = void>(
    context: Context,
    send: (reply: Reply<T>) => void,
  ): Promise<T | SftpRefusal> {
    try {
      return await this.link.request<T>(
        (reply) => withPathsAsBytes(this.given.charset, () => send(reply)),
        context.patienceMs,
      );
    } catch (error) {
      const words = quote(networkFault(error), this.given.secret);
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
