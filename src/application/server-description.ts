import { z } from 'zod';

export const serverSchema = z
  .object({
    version: z.string(),
    ftp_host: z
      .string()
      .nullable()
      .meta({ description: 'Null where it is the host that this request went to.' }),
    network_addresses: z
      .array(z.string())
      .meta({ description: "The machine's own, where it listens on all and has no `ftp_host`." }),
    ftp_port: z.int(),
    ftp_passive_ports: z.string(),
    ftp_requires_tls: z.boolean(),
    local_only: z
      .boolean()
      .meta({ description: 'It listens on loopback, so no camera can reach it.' }),
    sends_mail: z.boolean().meta({ description: 'A mail server is set up.' }),
    max_upload_bytes: z.number(),
  })
  .meta({ id: 'Server' });

export type ServerView = z.infer<typeof serverSchema>;
