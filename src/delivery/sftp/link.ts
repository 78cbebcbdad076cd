import { Socket } from 'node:net';
import type { Client } from 'ssh2';

const GOODBYE_MS = 2000;

export type Reply<T> = (error?: Error | null, value?: T) => void;

/** An SSH client on a socket of ours. Every request on it ends: by its reply, a loss or a stall. */
export class Link {
  readonly socket = new Socket();
  private readonly waiting = new Set<(error: Error) => void>();
  private patienceMs = 0;
  private stall?: NodeJS.Timeout;
  private loss?: Error;

  constructor(
    readonly client: Client,
    private readonly stallMs: number,
  ) {
    client.on('error', (error) => this.cut(error)).on('end', () => this.cut());
    this.socket.on('error', (error) => this.cut(error)).on('close', () => this.cut());
  }

  get closed(): boolean {
    return this.loss !== undefined;
  }

  request<T = void>(send: (reply: Reply<T>) => void, patienceMs = this.stallMs): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      if (this.loss) {
        reject(this.loss);
        return;
      }
      const reply: Reply<T> = (error, value) => {
        this.waiting.delete(reply);
        this.watch();
        if (error) reject(error);
        else resolve(value as T);
      };
      this.patienceMs = patienceMs;
      if (this.waiting.add(reply).size === 1) this.watch();
      try {
        send(reply);
      } catch (error) {
        reply(error as Error);
      }
    });
  }

  async quit(): Promise<void> {
    if (this.closed) return;
    const timer = setTimeout(() => this.cut(), GOODBYE_MS);
    await this.request(() => this.client.end()).catch(() => undefined);
    clearTimeout(timer);
    this.cut();
  }

  cut(reason = new Error('the server closed the connection')): void {
    if (this.loss) return;
    this.loss = reason;
    for (const reply of this.waiting) reply(reason);
    this.socket.destroy();
  }

  /** One clock for all requests, as on a slow link the last of a pipeline rightly waits long. */
  private watch(): void {
    clearTimeout(this.stall);
    if (this.waiting.size === 0) return;
    this.stall = setTimeout(() => this.cut(new Error('Timeout')), this.patienceMs);
  }
}
