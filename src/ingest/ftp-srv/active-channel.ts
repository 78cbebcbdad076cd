import { once } from 'node:events';
import { isIP, Socket } from 'node:net';
import ipaddr from 'ipaddr.js';
import type { DataChannel } from './data-channel';
import { FtpError } from './replies';

interface Endpoint {
  address: string;
  port: number;
}

const FIRST_UNPRIVILEGED_PORT = 1024;

export function parsePort(argument: string): Endpoint {
  const parts = argument.split(',').map((part) => part.trim());
  if (parts.length !== 6 || !parts.every((part) => /^\d{1,3}$/.test(part) && Number(part) < 256)) {
    throw new FtpError(501, 'PORT needs six numbers from 0 to 255');
  }
  const numbers = parts.map(Number);
  const [high = 0, low = 0] = numbers.slice(4);
  return { address: numbers.slice(0, 4).join('.'), port: high * 256 + low };
}

export function parseExtendedPort(argument: string): Endpoint {
  const text = argument.trim();
  const [, family = '', address = '', port = ''] = text.split(text.charAt(0));
  if (/^\d+$/.test(family) && family !== '1' && family !== '2') {
    throw new FtpError(522, 'Network protocol not supported, use (1,2)');
  }
  const isAddress = isIP(address) === (family === '1' ? 4 : 6) && ipaddr.isValid(address);
  if (!isAddress || !/^\d{1,5}$/.test(port) || Number(port) > 65_535) {
    throw new FtpError(501, 'EPRT needs |family|address|port|');
  }
  return { address, port: Number(port) };
}

/** Otherwise a client could have the server talk to a third machine, or to a system service. */
export function checkEndpoint({ address, port }: Endpoint, clientAddress: string): void {
  const bytesOf = (text: string): string => ipaddr.process(text).toByteArray().join();
  if (bytesOf(address) !== bytesOf(clientAddress)) {
    throw new FtpError(
      504,
      `Active mode asked for data to go to ${address}, but it can only go to your own address, ${clientAddress}; behind NAT, use passive mode`,
    );
  }
  if (port < FIRST_UNPRIVILEGED_PORT) {
    throw new FtpError(504, `The data port must be ${FIRST_UNPRIVILEGED_PORT} or higher`);
  }
}

/** A data connection that the server dials, once the transfer command has come. */
export class ActiveChannel implements DataChannel {
  // Whoever reads or writes learns of a failure from the stream itself.
  private readonly socket = new Socket().on('error', () => undefined);
  private readonly closed = new AbortController();

  constructor(
    private readonly client: Endpoint,
    private readonly localAddress: string,
    private readonly patienceMs: number,
  ) {}

  async open(): Promise<Socket> {
    const { address: host, port } = this.client;
    const { signal } = this.closed;
    const expiry = setTimeout(() => this.close(), this.patienceMs);
    try {
      signal.throwIfAborted();
      this.socket.connect({ host, port, localAddress: this.localAddress }).setNoDelay(true);
      await once(this.socket, 'connect', { signal });
      return this.socket;
    } catch {
      throw new FtpError(425, `Cannot reach your port ${port}; try passive mode`);
    } finally {
      clearTimeout(expiry);
    }
  }

  close(): void {
    this.closed.abort();
    this.socket.destroy();
  }
}
