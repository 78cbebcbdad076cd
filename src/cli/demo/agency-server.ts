import { once } from 'node:events';
import { mkdir } from 'node:fs/promises';
import type { AddressInfo, Server, Socket } from 'node:net';
import { FtpSrv } from 'ftp-srv';
import pino from 'pino';
import { withoutSignalHooks } from '../../ingest/ftp-srv/control-server';

export interface AgencyOptions {
  /** Where received files go. Created if missing. */
  folder: string;
  username: string;
  password: string;
  /** Any free port unless given. */
  port?: number;
  /** Called with the path of each file that has been stored. */
  onFile?: (path: string) => void;
}

export interface Agency {
  port: number;
  /** Cuts every connection, as an outage would, and frees the port. */
  close(): Promise<void>;
}

/** What ftp-srv has but does not declare. */
interface Internals {
  server: Server;
  getNextPasvPort(): Promise<number>;
}

const HOST = '127.0.0.1';

/** Plays an agency: a stock ftp-srv on loopback with one account. */
export async function startAgency(options: AgencyOptions): Promise<Agency> {
  await mkdir(options.folder, { recursive: true });
  const ftp = withoutSignalHooks(
    () => new FtpSrv({ url: `ftp://${HOST}`, pasv_url: HOST, log: pino({ enabled: false }) }),
  ) as FtpSrv & Internals;
  // ftp-srv finds a free port and binds it later, by when another server may have it.
  ftp.getNextPasvPort = () => Promise.resolve(0);
  ftp.on('login', ({ connection, username, password }, accept, refuse) => {
    if (username === options.username && password === options.password) {
      connection.on('STOR', (error: unknown, path: string) => error ?? options.onFile?.(path));
      accept({ root: options.folder });
    } else {
      refuse(new Error('Login incorrect'));
    }
  });

  const { server } = ftp;
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => {
    // Otherwise each 226 waits some 40 ms for the 150 before it to be acknowledged.
    sockets.add(socket.setNoDelay(true));
    socket.once('close', () => sockets.delete(socket));
  });
  await once(server.listen(options.port ?? 0, HOST), 'listening');

  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      for (const socket of sockets) socket.destroy();
      await closed;
    },
  };
}
