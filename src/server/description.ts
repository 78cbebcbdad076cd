import type { ServerView } from '../application/server-description';
import { VERSION } from '../common/version';
import { servesHttps, type Settings } from './settings';

export function isLocalOnly({ HOST }: Settings): boolean {
  return /^(127\.|::1$|localhost$)/.test(HOST);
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
    ftp_port: settings.FTP_PUBLIC_PORT ?? settings.FTP_PORT,
    ftp_passive_ports: `${first}-${last}`,
    ftp_requires_tls: settings.FTP_REQUIRE_TLS,
    local_only: isLocalOnly(settings),
    sends_mail: settings.SMTP_URL !== undefined,
    max_upload_bytes: settings.MAX_UPLOAD_BYTES,
  };
}
