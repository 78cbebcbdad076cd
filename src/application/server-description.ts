import { z } from 'zod';
import { VERSION } from '../common/version';
import type { Settings } from '../server/settings';

export const serverSchema = z
  .object({
    version: z.string(),
    ftp_host: z
      .string()
      .nullable()
      .meta({ description: 'Null where it is the host that this request went to.' }),
    ftp_port: z.int(),
    ftp_passive_ports: z.string(),
    ftp_requires_tls: z.boolean(),
    local_only: z
      .boolean()
      .meta({ description: 'It listens on loopback, so no camera can reach it.' }),
    max_upload_bytes: z.number(),
  })
  .meta({ id: 'Server' });

export type ServerView = z.infer<typeof serverSchema>;

export function isLocalOnly({ HOST }: Settings): boolean {
  return /^(127\.|::1$|localhost$)/.test(HOST);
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
    max_upload_bytes: settings.MAX_UPLOAD_BYTES,
  };
}
