import { Socket } from 'node:net';
import { TLSSocket } from 'node:tls';
import type { Client, FTPResponse } from 'basic-ftp';
import {
  connectForPassiveTransfer,
  parseEpsvResponse,
  parsePasvResponse,
} from 'basic-ftp/dist/transfer';
import { ServerRefusal } from '../connection';
import { DeliveryError } from '../types';
import { failureMessage } from '../wording';
import { certificateFailure, type Identity } from './tls';

type PassiveMode = 'EPSV' | 'PASV';

/** How long to wait for the reply that explains a cut data connection. */
const EXPLANATION_MS = 5000;
/** Some servers give up on a data connection that has carried nothing for half a minute. */
const SPARE_MS = 25_000;

/** Shared by all connections to one server. */
export interface ServerHabits {
  passiveMode: PassiveMode;
  /** Whether it answers both of two commands that are sent together. */
  takesTwoCommands: boolean;
}

/** Opens a session's data connections, always to the address of its control connection. */
export class DataChannel {
  /** Whether the latest transfer got as far as a data connection. */
  opened = false;
  private socket?: Socket;
  /** What the file is written to: `socket`, or the TLS on top of it. */
  private stream?: Socket;
  private distrust?: DeliveryError;
  /** A data connection that no transfer has begun on. */
  private spare?: { stream: Socket; reply: FTPResponse; openedAt: number };
  /** The address in the latest PASV reply, if it is not the one that we dialled. */
  private otherMachine?: string;

  constructor(
    private readonly client: Client,
    private readonly address: string,
    private readonly habits: ServerHabits,
    private readonly dataPortMs: number,
    private readonly identity: Identity,
  ) {
    // basic-ftp hands over a data socket only once it has connected, too late to give up on it.
    client.ftp._newSocket = () => (this.stream = this.socket = new Socket().setNoDelay(true));
    const closeWithError = client.ftp.closeWithError.bind(client.ftp);
    const close = (error: Error): void => {
      this.cut();
      closeWithError(error);
    };
    client.ftp.closeWithError = (error) => {
      const { stream } = this;
      if (this.spare && error.message.endsWith('(data socket)')) {
        this.spare = client.ftp.dataSocket = undefined;
        return;
      }
      const wasCut = stream?.destroyed && /^(?!Timeout).*\(data socket\)$/s.test(error.message);
      if (!wasCut || this.distrust) {
        close(error);
        return;
      }
      // ProFTPD resets the data connection first, and only then says why it refuses the file.
      setTimeout(() => client.ftp.dataSocket === stream && close(error), EXPLANATION_MS).unref();
    };
  }

  /** Whether the server hung up in good order after our last byte, and so has read them all. */
  get drained(): boolean {
    return this.stream !== undefined && this.stream.writableFinished && this.stream.readableEnded;
  }

  /** Whether our last byte went out, and nothing has shown that it did not get there. */
  get isAllSent(): boolean {
    return this.drained || (!!this.stream?.writableFinished && !this.stream.errored);
  }

  /** Opens the next transfer's data connection now. `open` calls `prepareTransfer`, as a transfer does. */
  async openSpare(open: () => Promise<FTPResponse>): Promise<void> {
    if (this.freshSpare(SPARE_MS / 2)) return;
    await this.inEitherMode(async () => {
      const reply = await open();
      this.spare = this.stream && { stream: this.stream, reply, openedAt: Date.now() };
    });
  }

  async use(transfer: () => Promise<void>): Promise<void> {
    try {
      if (!(await this.onSpare(transfer))) await this.inEitherMode(transfer);
    } catch (error) {
      if (!this.distrust) throw error;
      this.client.close();
      throw this.distrust;
    }
  }

  private freshSpare(mostAgeMs: number): typeof this.spare {
    const { spare } = this;
    return spare?.stream.writable && Date.now() - spare.openedAt < mostAgeMs ? spare : undefined;
  }

  /** False if there is none, or the server has forgotten it. */
  private async onSpare(transfer: () => Promise<void>): Promise<boolean> {
    const spare = this.freshSpare(SPARE_MS);
    if (!spare) return false;
    this.spare = undefined;
    this.client.prepareTransfer = () => Promise.resolve(spare.reply);
    try {
      await transfer();
      return true;
    } catch (error) {
      if (isBlocked(error) && !this.client.closed) return false;
      throw error;
    }
  }

  /** Runs `transfer` in the passive mode that worked last and, if no data can flow, in the other. */
  private async inEitherMode(transfer: () => Promise<void>): Promise<void> {
    const usual = this.habits.passiveMode;
    const other = usual === 'EPSV' ? 'PASV' : 'EPSV';
    this.otherMachine = undefined;
    try {
      this.client.prepareTransfer = () => this.open(usual, this.dataPortMs);
      await transfer();
    } catch (first) {
      if (this.distrust || !isBlocked(first)) throw first;
      if (this.client.closed) {
        // A firewall may answer for a dead port. The next connection tries the other way first.
        if (this.opened) this.habits.passiveMode = other;
        throw this.explained(first, first);
      }
      try {
        this.client.prepareTransfer = () => this.open(other, this.client.ftp.timeout);
        await transfer();
      } catch (second) {
        throw isBlocked(second) ? this.explained(first, second) : second;
      }
      this.habits.passiveMode = other;
    }
  }

  /** Why neither mode works. One that the server does not know says nothing about why the other failed. */
  private explained(first: DeliveryError, second: DeliveryError): DeliveryError {
    const error = second.retryable ? second : first;
    const because = (cause: string): DeliveryError => {
      const words = error.message.replace(failureMessage('data channel', ''), '');
      const message = failureMessage('data channel', `${cause} (${words})`);
      return new DeliveryError('data channel', message, error.retryable, error.fault);
    };
    if (this.otherMachine)
      return because(
        `the server's PASV reply names another machine, ${this.otherMachine}, but data only goes to the address that we logged in at, ${this.address}`,
      );
    const isActiveOnly =
      error instanceof ServerRefusal && !error.retryable && !error.message.includes(' 530 ');
    return isActiveOnly
      ? because('the server refuses passive mode, and ImageBundle does not send in active mode')
      : error;
  }

  /** A plain close is how FTP marks the end of a file, so a cut transfer must end in a reset. */
  private cut(): void {
    const { socket, stream } = this;
    if (!socket || !stream || socket.destroyed) return;
    if (socket.connecting) socket.destroy(new Error('the transfer was stopped'));
    else if (stream.writableEnded && stream.writableLength === 0) socket.destroy();
    else socket.resetAndDestroy();
  }

  private async open(mode: PassiveMode, patienceMs: number): Promise<FTPResponse> {
    const { ftp } = this.client;
    this.opened = false;
    const reply = await ftp.request(mode);
    // Only now, as some servers answer the end of an unused data connection, out of turn.
    this.spare = ftp.dataSocket = undefined;
    // The address in a PASV reply is wrong behind NAT, and would let a server aim us at any host.
    const { host, port } =
      mode === 'PASV'
        ? parsePasvResponse(reply.message)
        : { host: this.address, port: parseEpsvResponse(reply.message) };
    if (host !== this.address && host !== '0.0.0.0') this.otherMachine = host;
    const timer = setTimeout(() => this.socket?.destroy(new Error('Timeout')), patienceMs);
    try {
      await connectForPassiveTransfer(this.address, port, ftp);
    } finally {
      clearTimeout(timer);
    }
    this.adopt(ftp);
    this.opened = true;
    return reply;
  }

  /** Keeps the picture back until the certificate has passed. Many servers shake hands only after STOR. */
  private adopt({ dataSocket: stream }: Client['ftp']): void {
    this.stream = stream;
    if (!(stream instanceof TLSSocket)) return;
    // basic-ftp takes a cipher for a finished handshake, but an offered session has one at once.
    const getCipher = stream.getCipher.bind(stream);
    Object.assign(stream, { getCipher: () => undefined });
    stream.once('secureConnect', () => {
      this.distrust = certificateFailure(stream, this.identity, 'data');
      if (this.distrust) stream.destroy(this.distrust);
      else stream.getCipher = getCipher;
    });
  }
}

function isBlocked(error: unknown): error is DeliveryError {
  return error instanceof DeliveryError && error.step === 'data channel';
}
