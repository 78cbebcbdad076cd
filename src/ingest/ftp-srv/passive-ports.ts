import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import { systemCodeOf } from '../../common/errors';
import { pause } from '../../common/time';
import { plainAddress, type DataChannel } from './data-channel';
import { FtpError } from './replies';
import type { Timeouts } from './timeouts';

export interface PortRange {
  first: number;
  last: number;
}

/** Other processes may share the range, so a port coming free cannot be waited for by event. */
const RETRY_MS = 20;

/** Lends each port only until its client has connected, so that a few ports serve many transfers. */
export class PassivePorts {
  /** Oldest first. */
  private readonly listening = new Map<number, PassiveChannel>();
  private turn = 0;

  constructor(
    private readonly range: PortRange,
    private readonly timeouts: Timeouts,
  ) {}

  /** Listens on `localAddress` for one connection from `clientAddress`. */
  async lend(
    localAddress: string,
    clientAddress: string,
    signal: AbortSignal,
  ): Promise<PassiveChannel> {
    const deadline = performance.now() + this.timeouts.freePort;
    while (!signal.aborted && performance.now() < deadline) {
      const channel = await this.tryEachPort(localAddress, clientAddress);
      if (channel) return channel;
      this.takeBackUnused();
      await pause(RETRY_MS);
    }
    throw new FtpError(425, 'Every passive port is in use; try again');
  }

  private async tryEachPort(local: string, client: string): Promise<PassiveChannel | undefined> {
    const count = this.range.last - this.range.first + 1;
    for (let tried = 0; tried < count; tried++) {
      // In turn, so that a late connection is unlikely to find the port lent to someone else.
      const port = this.range.first + (this.turn++ % count);
      if (this.listening.has(port)) continue;
      const channel = new PassiveChannel(port, client, () => this.listening.delete(port));
      this.listening.set(port, channel);
      try {
        await channel.listen(local, this.timeouts.dataConnection);
        return channel;
      } catch (error) {
        channel.close();
        if (systemCodeOf(error) !== 'EADDRINUSE') {
          throw new FtpError(425, 'The server cannot open a passive port', { cause: error });
        }
      }
    }
    return undefined;
  }

  private takeBackUnused(): void {
    const channels = [...this.listening.values()];
    channels.find((channel) => channel.unusedFor > this.timeouts.unusedPort)?.close();
  }
}

export class PassiveChannel implements DataChannel {
  /** Told of the first connection from another address. */
  onStranger: ((refusal: FtpError) => void) | undefined;
  private strangerWords: string | undefined;
  // Paused, so that bytes sent ahead of the command wait in the kernel.
  private readonly listener = createServer({ pauseOnConnect: true, noDelay: true });
  private readonly lentAt = performance.now();
  private readonly settled: Promise<void>;
  private settle: (() => void) | undefined;
  private expiry: NodeJS.Timeout | undefined;
  private socket: Socket | undefined;
  private isAwaited = false;

  constructor(
    readonly port: number,
    clientAddress: string,
    private readonly onPortFree: () => void,
  ) {
    this.settled = new Promise((resolve) => (this.settle = resolve));
    this.listener.on('error', () => this.close());
    this.listener.on('connection', (socket) => {
      // Whoever reads or writes learns of a failure from the stream itself.
      socket.on('error', () => undefined);
      const address = plainAddress(socket.remoteAddress);
      if (address !== clientAddress && address !== '' && !this.strangerWords) {
        this.strangerWords = `The data connection came from ${address}, but must come from the address that logged in, ${clientAddress}; does your network use several?`;
        this.onStranger?.(new FtpError(425, this.strangerWords));
      }
      if (address !== clientAddress || !this.settle) {
        socket.destroy();
        return;
      }
      this.socket = socket;
      this.freePort();
    });
  }

  get unusedFor(): number {
    return this.isAwaited ? 0 : performance.now() - this.lentAt;
  }

  async listen(host: string, patienceMs: number): Promise<void> {
    await once(this.listener.listen({ host, port: this.port, exclusive: true }), 'listening');
    this.expiry = setTimeout(() => this.close(), patienceMs);
  }

  onEarlyConnection(listener: (socket: Socket) => void): void {
    void this.settled.then(() => this.socket && listener(this.socket));
  }

  async open(): Promise<Socket> {
    this.isAwaited = true;
    if (this.settle) this.expiry?.refresh();
    await this.settled;
    if (this.socket) return this.socket;
    throw new FtpError(
      425,
      this.strangerWords ??
        `No data connection reached port ${this.port}; is a firewall in the way?`,
    );
  }

  close(): void {
    this.socket?.destroy();
    this.freePort();
  }

  private freePort(): void {
    if (!this.settle) return;
    clearTimeout(this.expiry);
    this.listener.close();
    this.onPortFree();
    this.settle();
    this.settle = undefined;
  }
}
