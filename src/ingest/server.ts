import type { SecureContext } from 'node:tls';
import type { Logger } from 'pino';
import { messageOf, StartupError, systemCodeOf } from '../common/errors';
import { COMMANDS } from './ftp-srv/commands';
import { ControlServer, turnAway } from './ftp-srv/control-server';
import { plainAddress } from './ftp-srv/data-channel';
import { PassiveAddress } from './ftp-srv/passive-address';
import { PassivePorts, type PortRange } from './ftp-srv/passive-ports';
import { Session } from './ftp-srv/session';
import { DEFAULT_TIMEOUTS, type Timeouts } from './ftp-srv/timeouts';
import type { IngestServices } from '../application/ports';
import { NameClaims } from './name-claims';
import { OtherFiles } from '../files/other-files';
import type { Staging } from '../files/staging/staging';

export interface FtpServerOptions {
  host: string;
  port: number;
  passivePorts: PortRange;
  /** The name or IPv4 address that PASV announces; by default the address the client reached. */
  publicHost?: string;
  /** Clients in these ranges are told the address that they reached all the same. */
  localNetworks?: string[];
  /** Awaited at the first AUTH TLS. */
  secureContext: Promise<SecureContext>;
  requireTls: boolean;
  dataDir: string;
  staging: Staging;
  keepsOtherFiles: boolean;
  maxSessions: number;
  maxSessionsPerAddress: number;
  maxLineBytes: number;
  services: IngestServices;
  log: Logger;
  timeouts?: Partial<Timeouts>;
}

export interface RunningFtpServer {
  /** Breaks off transfers, lets uploads that have fully arrived get their reply, and hangs up. */
  close(): Promise<void>;
}

const SWEEP_EVERY_MS = 60 * 60 * 1000;

export async function startFtpServer(options: FtpServerOptions): Promise<RunningFtpServer> {
  const { host, port, staging, log } = options;
  const timeouts = { ...DEFAULT_TIMEOUTS, ...options.timeouts };
  const passivePorts = new PassivePorts(options.passivePorts, timeouts);
  const context = {
    ...options,
    timeouts,
    passivePorts,
    passiveAddress: new PassiveAddress(options.publicHost, options.localNetworks),
    otherFiles: new OtherFiles(options.dataDir),
    claims: new NameClaims(),
  };

  const sessions = new Set<Session>();
  const server = new ControlServer(log, (connection) => {
    const address = plainAddress(connection.commandSocket.remoteAddress);
    const refusal = overLimit([...sessions], address, options);
    if (refusal) {
      log.warn({ address }, `FTP: ${refusal}`);
      turnAway(connection, refusal);
      return;
    }
    const session = new Session(connection, COMMANDS, context);
    sessions.add(session);
    void session.ended.then(() => sessions.delete(session));
  });
  await server.listenOn(host, port).catch((error: unknown) => {
    throw listenFailure(error, host, port);
  });

  const sweep = (): void => {
    staging.removeAbandoned(Date.now()).catch((error: unknown) => {
      log.warn({ err: error }, 'Could not remove abandoned uploads');
    });
  };
  sweep();
  const sweeper = setInterval(sweep, SWEEP_EVERY_MS).unref();

  return {
    async close() {
      clearInterval(sweeper);
      await Promise.all([server.stopListening(), ...[...sessions].map((each) => each.shutDown())]);
    },
  };
}

function overLimit(
  sessions: Session[],
  address: string,
  { maxSessions, maxSessionsPerAddress }: FtpServerOptions,
): string | undefined {
  if (sessions.length >= maxSessions) {
    return `Too many connections: the server takes ${maxSessions}; try again shortly`;
  }
  if (sessions.filter((each) => each.address === address).length >= maxSessionsPerAddress) {
    return `Too many connections from your address: the limit is ${maxSessionsPerAddress}`;
  }
  return undefined;
}

function listenFailure(error: unknown, host: string, port: number): StartupError {
  const advice = 'set IMAGEBUNDLE_FTP_PORT to another';
  switch (systemCodeOf(error)) {
    case 'EADDRINUSE':
      return new StartupError(`FTP port ${port} is already in use on ${host}; ${advice}`);
    case 'EACCES':
      return new StartupError(`This user may not listen on FTP port ${port}; ${advice}`);
    default:
      return new StartupError(
        `FTP cannot listen on ${host} port ${port} (${messageOf(error)}); check IMAGEBUNDLE_HOST and IMAGEBUNDLE_FTP_PORT`,
      );
  }
}
