import { FTPError, type Client, type FTPResponse } from 'basic-ftp';
import { messageOf } from '../../common/errors';
import type { ServerCharset } from '../../domain/destinations/events';
import { ServerRefusal, Unconfirmed, type Connection } from '../connection';
import { ContentStream } from '../content-stream';
import type { LocalFile } from '../local-file';
import type { Timing } from '../timing';
import type { DeliveryError } from '../types';
import { failure } from '../wording';
import { classify, type Circumstances } from './classify';
import type { ControlChannel } from './control-channel';
import type { DataChannel, ServerHabits } from './data-channel';
import { WorkingFolder, type Welcome } from './folders';
import { uploadPatiently } from './upload';

const GOODBYE_MS = 2000;
const AWAITING_NEW_NAME = 350;

type Context = Omit<Circumstances, 'secret'>;

export class FtpConnection implements Connection {
  readonly confirmsEachByte = false;
  private readonly client: Client;
  private readonly folder: WorkingFolder;
  /** The file whose RNFR was the last command. */
  private renaming: string | undefined;

  constructor(
    private readonly control: ControlChannel,
    private readonly channel: DataChannel,
    welcome: Welcome,
    private readonly given: { secret: string; habits: ServerHabits; timing: Timing },
  ) {
    this.client = control.client;
    this.folder = new WorkingFolder(
      (command, doing, charset) => this.ask(command, { step: 'folder', doing }, charset),
      welcome,
    );
  }

  get closed(): boolean {
    return this.client.closed;
  }

  enter(folder: string): Promise<string> {
    return this.folder.enter(folder);
  }

  async prepareUpload(): Promise<void> {
    if (this.isDistant) await this.channel.openSpare(() => this.openDataConnection());
  }

  upload(file: LocalFile, name: string): Promise<void> {
    this.renaming = undefined;
    return this.channel.use(() => this.store(file, name));
  }

  async rename(from: string, to: string): Promise<void> {
    const context: Context = { step: 'transfer', doing: `renaming to ${to}` };
    if (this.renaming !== from) await this.demand(`RNFR ${argument(from)}`, context);
    const { confirmMs, stallMs } = this.given.timing;
    this.control.setPatience(confirmMs);
    try {
      await this.demand(`RNTO ${argument(to)}`, { ...context, otherwise: ['busy', 'target'] });
    } catch (error) {
      throw error instanceof ServerRefusal ? error : new Unconfirmed(messageOf(error), true);
    } finally {
      this.control.setPatience(stallMs);
    }
  }

  async remove(name: string): Promise<boolean> {
    return !(
      (await this.ask(`DELE ${argument(name)}`, { step: 'transfer' })) instanceof ServerRefusal
    );
  }

  async sizeOf(name: string, isRenameNext = false): Promise<number | undefined> {
    const replies =
      isRenameNext && this.isDistant && this.given.habits.takesTwoCommands
        ? await this.askSizeAndBeginRename(name)
        : [await this.ask(`SIZE ${argument(name)}`, { step: 'transfer' })];
    const digits = replies.map(({ message }) => /^213 (\d+)/.exec(message)?.[1]).find(Boolean);
    return digits === undefined ? undefined : Number(digits);
  }

  async check(): Promise<string | undefined> {
    const warning = await this.folder.warning();
    await this.channel.use(async () => {
      await this.openDataConnection();
    });
    return warning;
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

  /** Only then do we depart from the plainest order of commands, which every server knows. */
  private get isDistant(): boolean {
    return this.control.roundTripMs >= this.given.timing.distantMs;
  }

  private async openDataConnection(): Promise<FTPResponse> {
    try {
      return await this.client.prepareTransfer(this.client.ftp);
    } catch (error) {
      // A data port that would not open leaves the control connection in step with the server.
      throw this.faultOf(this.control.decoded(error), { step: 'data channel' }, this.closed);
    }
  }

  private async store(file: LocalFile, name: string): Promise<void> {
    await this.openDataConnection();
    const source = new ContentStream(file);
    // Before the stream closes the data connection in good order, which would confirm a part.
    source.on('error', (error) => this.client.ftp.closeWithError(error));
    try {
      const upload = { source, size: file.size, name: argument(name) };
      await uploadPatiently(this.control, upload, this.given.timing);
    } catch (error) {
      const midTransfer = source.readableFlowing !== null;
      const answered = error instanceof FTPError && error.code !== 421;
      const step = midTransfer || answered ? 'transfer' : 'data channel';
      const { isAllSent, drained } = this.channel;
      const fault = this.faultOf(error, { step, midTransfer, isNamed: true }, !answered);
      if (answered || !isAllSent || !source.readableEnded) throw fault;
      throw new Unconfirmed(`${fault.message} after the whole file was sent`, drained);
    } finally {
      source.destroy();
    }
    if (source.bytesRead !== file.size) {
      const cause = 'our copy of the picture changed while it was being sent';
      throw failure('transfer', cause, true);
    }
  }

  private async askSizeAndBeginRename(name: string): Promise<FTPResponse[]> {
    try {
      const path = argument(name);
      const replies = await this.control.askAtOnce([`SIZE ${path}`, `RNFR ${path}`]);
      if (replies[1]?.code === AWAITING_NEW_NAME) this.renaming = name;
      return replies;
    } catch (error) {
      this.given.habits.takesTwoCommands = false;
      throw this.faultOf(error, { step: 'transfer' }, true);
    }
  }

  private async demand(command: string, context: Context): Promise<void> {
    const reply = await this.ask(command, context);
    if (reply instanceof ServerRefusal) throw reply;
  }

  private async ask(
    command: string,
    context: Context,
    charset?: ServerCharset,
  ): Promise<FTPResponse | ServerRefusal> {
    this.renaming = undefined;
    const reply = await this.control.ask(command, charset).catch((error: unknown) => {
      throw this.faultOf(error, context, true);
    });
    if (!(reply instanceof FTPError)) return reply;
    const fault = this.faultOf(reply, context, false);
    if (fault instanceof ServerRefusal) return fault;
    throw fault;
  }

  /** Classifies an error, and closes the connection if nothing more can be asked of it. */
  private faultOf(error: unknown, context: Context, lost: boolean): DeliveryError {
    const fault = classify(error, { ...context, secret: this.given.secret });
    if (lost || (error instanceof FTPError && !(fault instanceof ServerRefusal))) this.destroy();
    return fault;
  }
}

/** Servers skip the spaces between a command and its argument. */
function argument(name: string): string {
  return /^\s/.test(name) ? `./${name}` : name;
}
