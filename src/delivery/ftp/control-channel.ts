import { FTPError, type Client, type FTPResponse } from 'basic-ftp';
import iconv from 'iconv-lite';
import type { ServerCharset } from '../../domain/destinations/events';
import { canSpell, spell } from '../charset';

/** Sends commands and reads replies in the server's charset. basic-ftp is given a character a byte. */
export class ControlChannel {
  /** The quickest answer so far. */
  roundTripMs = Infinity;

  constructor(
    readonly client: Client,
    readonly charset: ServerCharset,
  ) {
    client.ftp.encoding = 'latin1';
  }

  /** Only a login can be beyond the charset, and is then tried in UTF-8. */
  encode(text: string, charset = this.charset): string {
    return spell(text, canSpell(text, charset) ? charset : 'utf8').toString('latin1');
  }

  /** With the server's words made readable, if it is a reply. */
  decoded<Reply>(reply: Reply): Reply {
    if (reply instanceof FTPError) reply.message = this.#decode(reply.message);
    return reply;
  }

  /** Gives a refusal too. Rejects only if the connection is lost. */
  async ask(command: string, charset = this.charset): Promise<FTPResponse> {
    const began = performance.now();
    const [reply] = await this.askAtOnce([command], charset);
    this.roundTripMs = Math.min(this.roundTripMs, performance.now() - began);
    return reply;
  }

  async demand(command: string): Promise<FTPResponse> {
    const reply = await this.ask(command);
    if (reply instanceof FTPError) throw reply;
    return reply;
  }

  /** In one round trip. */
  async askAtOnce(
    [first, ...others]: [string, ...string[]],
    charset = this.charset,
  ): Promise<[FTPResponse, ...FTPResponse[]]> {
    const { ftp } = this.client;
    const replies: FTPResponse[] = [];
    const answered = ftp.handle(this.encode(first, charset), (reply, task) => {
      if (reply instanceof Error && !(reply instanceof FTPError)) {
        task.reject(reply);
        return;
      }
      const message = this.#decode(reply.message);
      if (replies.push(Object.assign(reply, { message })) > others.length) task.resolve(replies);
    }) as Promise<[FTPResponse, ...FTPResponse[]]>;
    if (!this.client.closed) for (const other of others) ftp.send(this.encode(other, charset));
    return answered;
  }

  /** Sets how long basic-ftp waits in the steps that begin from now on. It has no way of its own. */
  setPatience(timeout: number): void {
    Object.assign(this.client.ftp, { timeout });
  }

  #decode(message: string): string {
    return iconv.decode(Buffer.from(message, 'latin1'), this.charset);
  }
}
