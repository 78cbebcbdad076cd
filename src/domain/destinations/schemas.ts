import { isIP } from 'node:net';
import { domainToASCII } from 'node:url';
import { z } from 'zod';
import { displayName, idParameter, idSchema, oneLine } from '../../common/inputs';
import { pageSchema } from '../../common/paging';
import { closedObject } from '../../common/schema';
import { CAUSES } from '../deliveries/causes';
import { templateProblem } from '../rules/filename-template';
import { requirementsSchema } from '../rules/schema';
import { DESTINATION_TYPES, SERVER_CHARSETS } from './events';
import { fingerprintsToStore, LONGEST_STORED, parseFingerprints } from './fingerprints';

const isHost = (host: string): boolean =>
  isIP(host) !== 0 || (!/[\s/:@?#\\]/.test(host) && /^[\w.-]+$/.test(domainToASCII(host)));

export const connectionKeys = {
  destination_type: z
    .enum(DESTINATION_TYPES)
    .meta({ description: '`ftps` is explicit TLS. `ftp` unless given.' }),
  host: z
    .string()
    .trim()
    .max(253)
    .refine(
      isHost,
      'must be a host name or address alone, such as ftp.example.com, without ftp://, a user, a port or a folder',
    ),
  port: z
    .int()
    .min(1)
    .max(65_535)
    .meta({ description: '21 unless given; 990 for `ftps_implicit` and 22 for `sftp`.' }),
  username: oneLine(z.string().min(1).max(255)),
  password: oneLine(z.string().max(1024)).meta({
    description: 'Stored sealed, and never returned.',
  }),
  private_key: z.string().max(20_000).nullable().meta({
    description:
      'For `sftp`; `password` is then its passphrase. Stored sealed, and never returned.',
  }),
  fingerprint: oneLine(z.string().trim().max(2000))
    .refine(
      (text) => parseFingerprints(text).length > 0,
      'must be a SHA-256 fingerprint, as 64 hex digits (AB:CD:…) or as ssh-keygen prints it (SHA256:…), or several with spaces between; MD5 and SHA-1 will not do, and null removes the pin',
    )
    .refine(
      (text) => fingerprintsToStore(text).length <= LONGEST_STORED,
      'may be four fingerprints at most',
    )
    .nullable()
    .meta({
      description:
        "Pins the SHA-256 of the server's certificate or host key; up to four, separated by spaces. An `sftp` host key is pinned at first contact.",
    }),
  max_connections: z.int().min(1).max(32).meta({ description: '2 unless given.' }),
  charset: z.enum(SERVER_CHARSETS).meta({
    description: 'How the server spells folders and names. `utf8` unless given.',
  }),
  old_algorithms: z.boolean().meta({
    description: 'For `sftp`: also allows SHA-1 key exchange, CBC ciphers and DSA host keys.',
  }),
};

export const connectionViewSchema = z
  .object({
    ...connectionKeys,
    fingerprint: z
      .string()
      .max(LONGEST_STORED)
      .nullable()
      .meta({ description: connectionKeys.fingerprint.description }),
    has_password: z.boolean(),
    has_private_key: z.boolean(),
  })
  .omit({ password: true, private_key: true });

const own = {
  bundle_id: idSchema,
  name: displayName,
  recipient_id: idSchema.nullable().meta({
    description:
      "In place of connection keys of its own. They read back as the recipient's, and a change to them changes it.",
  }),
  enabled: z
    .boolean()
    .meta({ description: 'False pauses it: its queue is kept and nothing expires.' }),
  on_name_clash: z.enum(['rename', 'overwrite']).meta({
    description: 'For a different picture under a name already used. `rename` unless given.',
  }),
  correction_prefix: z.string().max(200).nullable().meta({
    description: 'Put before the caption where it has an earlier version, such as `CORRECTION: `.',
  }),
  filename_template: z
    .string()
    .min(1)
    .max(500)
    .superRefine((template, context) => {
      const problem = templateProblem(template);
      if (problem) context.addIssue(problem);
    })
    .nullable()
    .meta({
      description:
        'Such as `{city}_{filename}`. `{stem}` is the uploaded name without its extension.',
    }),
  requirements: requirementsSchema.meta({
    description: 'A picture whose rewritten copy misses one is held, not sent.',
  }),
  remote_path: oneLine(z.string().max(1024)).meta({
    description: 'Created if missing. The folder that the login lands in, unless given.',
  }),
  temp_name: z
    .boolean()
    .meta({ description: 'Upload under a temporary name, then rename. True unless given.' }),
  retry_hours: z
    .number()
    .min(0)
    .max(8760)
    .meta({ description: 'How long to retry passing faults. 24 unless given.' }),
};

export const destinationChangesSchema = closedObject({ ...own, ...connectionKeys })
  .partial()
  .meta({ id: 'DestinationChanges', example: { password: 'the-new-password' } });

export const newDestinationSchema = closedObject({
  ...destinationChangesSchema.shape,
  bundle_id: own.bundle_id,
}).meta({
  id: 'NewDestination',
  description: 'Needs a `recipient_id`, or else `name`, `host` and `username`.',
  example: {
    bundle_id: 1,
    name: 'Wire agency',
    destination_type: 'ftp',
    host: 'ftp.example.com',
    port: 21,
    username: 'your-username',
    password: 'your-password',
    remote_path: '/uploads',
  },
});

/** What a new destination or recipient needs, unless it is made from the other. */
export const ownLogin = {
  name: displayName,
  host: connectionKeys.host,
  username: connectionKeys.username,
};

export const destinationSchema = z
  .object({
    id: z.int(),
    ...own,
    ...connectionViewSchema.shape,
    created_at: z.iso.datetime(),
    updated_at: z.iso.datetime(),
  })
  .meta({ id: 'Destination' });

export const destinationFilterSchema = closedObject({
  bundle_id: idParameter.optional(),
  ...pageSchema.shape,
});

export const testResultSchema = z
  .object({
    success: z.boolean(),
    message: z.string(),
    cause: z.enum(CAUSES).optional().meta({ description: 'Why it failed, as a stable code.' }),
    warning: z
      .string()
      .optional()
      .meta({ description: 'What may go wrong although it passed. `message` ends with it too.' }),
  })
  .meta({ id: 'DestinationTest' });

export const destinationRetrySchema = z
  .object({
    retried: z.int().meta({ description: 'Failed and waiting deliveries that go again now.' }),
  })
  .meta({ id: 'DestinationRetry' });

export type DestinationChanges = z.infer<typeof destinationChangesSchema>;
export type DestinationView = z.infer<typeof destinationSchema>;
export type DestinationTestView = z.infer<typeof testResultSchema>;
export type ConnectionChanges = Pick<DestinationChanges, keyof typeof connectionKeys>;
export type ConnectionView = z.infer<typeof connectionViewSchema>;
