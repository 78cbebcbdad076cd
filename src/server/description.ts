import { networkInterfaces } from 'node:os';
import type { ServerView } from '../application/server-description';
import { VERSION } from '../common/version';
import { servesHttps, type Settings } from './settings';

export function isLocalOnly({ HOST }: Settings): boolean {
  return /^(127\.|::1$|localhost$)/.test(HOST);
}

/** Asked each time, as a laptop moves from one stadium's network to the next. */
export function ownAddresses(): string[] {
  return Object.values(networkInterfaces())
    .flatMap((each) => each ?? [])
    .filter(({ family, internal }) => family === 'IPv4' && !internal)
    .map(({ address }) => address);
}

/** Those at which it listens, unless its settings say what a camera is to use. */
export function networkAddressesOf({ HOST, FTP_PUBLIC_HOST }: Settings): string[] {
  return !FTP_PUBLIC_HOST && (HOST === '0.0.0.0' || HOST === '::') ? ownAddresses() : [];
}

/** The base of links, given the address at which a user saved the thing that they lead to. */
export function publicUrlOf(settings: Settings, savedAtUrl: string | null): string {
  const own = `http${servesHttps(settings) ? 's' : ''}://localhost:${settings.HTTP_PORT}`;
  return settings.PUBLIC_URL ?? savedAtUrl ?? own;
}

/** What a user needs in order to set up a camera. */
export function describeServer(settings: Settings): ServerView {
  const { first, last } = settings.FTP_PASV_PORTS;
  return {
    version: VERSION,
    ftp_host: settings.FTP_PUBLIC_HOST ?? null,
    network_addresses: networkAddressesOf(settings),
    ftp_port: settings.FTP_PUBLIC_PORT ?? settings.FTP_PORT,
    ftp_passive_ports: `${first}-${last}`,
    ftp_requires_tls: settings.FTP_REQUIRE_TLS,
    local_only: isLocalOnly(settings),
    sends_mail: settings.SMTP_URL !== undefined,
    max_upload_bytes: settings.MAX_UPLOAD_BYTES,
  };
}
