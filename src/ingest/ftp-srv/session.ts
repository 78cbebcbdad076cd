import type { SecureContext } from 'node:tls';
import { encode } from 'iconv-lite';
import { systemCodeOf } from '../../common/errors';
import type { IngestContext } from '../context';
import { explain } from '../failures';
import { resolvePath } from '../paths';
import type { Uploader } from '../uploader';
import { CommandReader, type Line } from './command-reader';
import type { Connection } from './control-server';
import { plainAddress, type DataChannel } from './data-channel';
import { DataLink } from './data-link';
import type { PassiveAddress } from './passive-address';
import type { PassivePorts } from './passive-ports';
import { formatReply, FtpError, replyToFailure, type Reply } from './replies';
import type { Timeouts } from './timeouts';
import { acceptTls } from './tls';

export interface SessionContext extends IngestContext {
  passivePorts: PassivePorts;
  passiveAddress: PassiveAddress;
  secureContext: Promise<SecureContext>;
  requireTls: boolean;
  maxLineBytes: number;
  timeouts: Timeouts;
}

/** Returns the final reply, unless it has sent that itself. `signal` fires on ABOR and shutdown. */
export type Handler = (
  session: Session,
  argument: string,
  signal: AbortSignal,
) => Reply | Promise<Reply | undefined>;

export interface CommandTable {
  beforeLogin: Record<string, Handler>;
  afterLogin: Record<string, Handler>;
}

/** Past this many waiting commands, the client is not read until they are done. */
const MAX_WAITING = 64;
const CLOSING_CODES = [221, 421];
/** Without these a client cannot upload. Other commands are refused in the ordinary course of things. */
const STEPS_OF_UPLOAD = /^(PORT|EPRT|PASV|EPSV|PROT|TYPE|REST|STOR|APPE|STOU|RNFR|RNTO)$/;

/** One control connection: its state, and its commands run one at a time in order. */
export class Session {
  readonly address: string;
  readonly localAddress: string;
  /** Resolves when the client has gone and its last command has finished. */
  readonly ended: Promise<void>;

  loginName: string | undefined;
  folder = '/';
  restartAt = 0;
  renameFrom: string | undefined;
  isTextMode = false;
  /** Set once the client sends cp1252, so that it reads its names back the way it wrote them. */
  isLegacy = false;
  /** Set once the control connection is under TLS. */
  tls: SecureContext | undefined;
  protectsData = false;

  private user: Uploader | undefined;
  private link: DataLink | undefined;
  private readonly unfinished = new Set<AbortController>();
  private queue = Promise.resolve();
  private idleTimer: NodeJS.Timeout | undefined;
  private isStopping = false;

  constructor(
    readonly connection: Connection,
    readonly commands: CommandTable,
    readonly context: SessionContext,
  ) {
    const socket = connection.commandSocket;
    this.address = plainAddress(socket.remoteAddress);
    this.localAddress = plainAddress(socket.localAddress);
    this.readCommands();
    // A running upload outlives its control connection: the rest may be on its way already.
    this.ended = new Promise((resolve) => socket.once('close', resolve))
      .then(() => this.queue)
      .then(() => {
        clearTimeout(this.idleTimer);
        this.setChannel(undefined);
        return this.user?.release();
      });
    this.awaitClient();
  }

  get uploader(): Uploader {
    if (!this.user) throw new FtpError(530, 'Log in first, with USER and PASS');
    return this.user;
  }

  async setUser(user: Uploader | undefined): Promise<void> {
    await this.user?.release();
    this.user = user;
    this.connection.authenticated = user !== undefined;
    this.folder = '/';
    this.restartAt = 0;
    this.renameFrom = undefined;
  }

  pathOf(typed: string): string {
    if (typed === '') throw new FtpError(501, 'That command needs a name');
    return resolvePath(this.folder, typed);
  }

  /** Closes the channel before it, used or not. */
  setChannel(channel: DataChannel | undefined): void {
    this.link?.close();
    const protection = (): SecureContext | undefined => (this.protectsData ? this.tls : undefined);
    this.link = channel && new DataLink(channel, protection, this.context.timeouts.dataConnection);
  }

  /** Hands the data connection to a transfer, which closes it. */
  takeLink(): DataLink | undefined {
    const { link } = this;
    this.link = undefined;
    return link;
  }

  /** Replies and wraps the socket in one tick, or the client's hello could be read as a command. */
  startTls(context: SecureContext): void {
    const plain = this.connection.commandSocket;
    if (!plain.writable) return;
    plain.removeAllListeners('data');
    plain.write('234 Start the TLS handshake\r\n');
    const secure = acceptTls(plain, context);
    const explainFailure = (error: Error): void =>
      this.context.log.warn(
        { address: this.address, fault: systemCodeOf(error) },
        'FTP: a TLS handshake failed. The client may distrust the certificate, or need IMAGEBUNDLE_FTP_OLD_CIPHERS',
      );
    secure.once('error', explainFailure).once('secure', () => secure.off('error', explainFailure));
    this.connection.commandSocket = secure;
    this.tls = context;
    this.readCommands();
  }

  encode(text: string): Buffer {
    return this.isLegacy ? encode(text, 'cp1252') : Buffer.from(text);
  }

  async reply(reply: Reply): Promise<void> {
    const socket = this.connection.commandSocket;
    const message = this.encode(formatReply(reply)).toString('latin1');
    const { farewell, stall } = this.context.timeouts;
    const isLoginRevoked = reply.code === 530 && this.user !== undefined;
    const isLast = isLoginRevoked || CLOSING_CODES.includes(reply.code);
    const unread = setTimeout(() => socket.destroy(), isLast ? farewell : stall);
    await this.connection.reply(reply.code, { raw: true, message, encoding: 'latin1' });
    clearTimeout(unread);
    if (isLast) socket.destroy();
  }

  /** The reply to a failure; one that the client did not cause is logged too. */
  failure(error: unknown): Reply {
    const { cause, message } = explain(error);
    if (cause) this.context.log.error({ err: cause, address: this.address }, `FTP: ${message}`);
    return replyToFailure(error);
  }

  /** A camera shows no useful error, so the upload log does. Never rejects. */
  async noteRefusal(error: unknown): Promise<void> {
    await this.user?.log.refusedStep(null, error);
  }

  async shutDown(): Promise<void> {
    this.isStopping = true;
    this.abortUnfinished('the server was stopping');
    const socket = this.connection.commandSocket;
    const deadline = setTimeout(() => socket.destroy(), this.context.timeouts.farewell);
    await this.queue;
    await this.reply({ code: 421, text: 'The server is stopping; connect again shortly' });
    clearTimeout(deadline);
    await this.ended;
  }

  private readCommands(): void {
    const reader = new CommandReader(this.context.maxLineBytes);
    this.connection.commandSocket.on('data', (chunk: Buffer) => {
      for (const line of reader.push(chunk)) this.enqueue(line);
    });
  }

  private enqueue(line: Line): void {
    const socket = this.connection.commandSocket;
    if (line !== 'too_long' && line.verb === 'ABOR') this.abortUnfinished('the client aborted it');
    const abort = new AbortController();
    this.unfinished.add(abort);
    clearTimeout(this.idleTimer);
    if (this.unfinished.size > MAX_WAITING) socket.pause();

    this.queue = this.queue.then(async () => {
      // What came in clear behind AUTH may have been slipped in by someone on the way.
      const isCurrent = socket === this.connection.commandSocket;
      if (isCurrent && !this.isStopping && !socket.destroyed) {
        const reply = await this.run(line, abort.signal).catch(async (error: unknown) => {
          if (line === 'too_long' || STEPS_OF_UPLOAD.test(line.verb)) await this.noteRefusal(error);
          return this.failure(error);
        });
        if (reply) await this.reply(reply);
      }
      this.unfinished.delete(abort);
      if (this.unfinished.size > 0) return;
      this.connection.commandSocket.resume();
      this.awaitClient();
    });
  }

  private async run(line: Line, signal: AbortSignal): Promise<Reply | undefined> {
    if (line === 'too_long')
      throw new FtpError(500, `A command may be at most ${this.context.maxLineBytes} bytes long`);
    const { verb, argument, isLegacy } = line;
    this.isLegacy ||= isLegacy;
    const open = this.commands.beforeLogin[verb];
    const handler = open ?? this.commands.afterLogin[verb];
    if (!handler) throw new FtpError(502, `${verb.slice(0, 8)} is not offered; see HELP`);
    if (!open && !this.user) return { code: 530, text: 'Log in first, with USER and PASS' };
    return handler(this, argument, signal);
  }

  private abortUnfinished(why: string): void {
    for (const abort of this.unfinished) abort.abort(why);
  }

  /** Unlike ftp-srv's timeout, this never runs during a transfer. */
  private awaitClient(): void {
    const { idle, login } = this.context.timeouts;
    const hangUp = (): void => void this.reply({ code: 421, text: 'Idle for too long' });
    this.idleTimer = setTimeout(hangUp, this.user ? idle : login);
  }
}
