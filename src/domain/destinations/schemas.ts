import { isIP } from 'node:net';
import { domainToASCII } from 'node:url';
import { z } from 'zod';
import {
  displayName,
  idParameter,
  idSchema,
  mailAddresses,
  oneLine,
  zonedTime,
} from '../../common/inputs';
import { pageSchema } from '../../common/paging';
import { closedObject } from '../../common/schema';
import { CAUSES } from '../deliveries/causes';
import { templateProblem } from '../rules/filename-template';
import { requirementsSchema } from '../rules/schema';
import { DESTINATION_TYPES, SERVER_CHARSETS, SERVER_TYPES } from './events';
import { imageSizeSchema } from './image-size';
import { fingerprintsToStore, LONGEST_STORED, parseFingerprints } from './fingerprints';

const isHost = (host: string): boolean =>
  isIP(host) !== 0 || (!/[\s/:@?#\\]/.test(host) && /^[\w.-]+$/.test(domainToASCII(host)));

export const connectionKeys = {
  destination_type: z
    .enum(SERVER_TYPES)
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
  image: imageSizeSchema
    .nullable()
    .meta({ description: 'A size and colours. The original’s, unless given.' }),
  not_before: zonedTime
    .nullable()
    .meta({ description: 'An embargo: nothing goes before this time, which has its zone.' }),
  delay_minutes: z
    .number()
    .min(0)
    .max(525_600)
    .nullable()
    .meta({ description: "An embargo, from each picture's first upload." }),
};

const ofOtherTypes = {
  destination_type: z
    .enum(DESTINATION_TYPES)
    .meta({ description: '`ftps` is explicit TLS. `ftp` unless given.' }),
  expires_at: zonedTime.nullable().meta({ description: 'For `gallery`: when its link ends.' }),
  to: mailAddresses.meta({ description: 'For `mail`: addresses, separated by commas.' }),
  subject: oneLine(z.string().trim().max(500)).nullable().meta({
    description: "For `mail`, with variables such as `{headline}`. The file's name, unless given.",
  }),
  remote: z
    .string()
    .trim()
    .transform((name) => name.replace(/:$/, ''))
    .refine(
      (name) => /^[\p{L}\p{N}_.][\p{L}\p{N}_.+@ -]{0,199}$/u.test(name),
      "must be a remote's name alone; the folder goes in remote_path",
    )
    .meta({
      description: "For `rclone`: a name in the operator's rclone config. Only admins set it.",
    }),
};

export const destinationChangesSchema = closedObject({ ...own, ...connectionKeys, ...ofOtherTypes })
  .partial()
  .meta({ id: 'DestinationChanges', example: { password: 'the-new-password' } });

export const newDestinationSchema = closedObject({
  ...destinationChangesSchema.shape,
  bundle_id: own.bundle_id,
}).meta({
  id: 'NewDestination',
  description:
    'Needs a `recipient_id`, or else a `name` and: `host` and `username` for a server, `to` for `mail`, `remote` for `rclone`.',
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
    destination_type: ofOtherTypes.destination_type,
    port: z.int().min(0).max(65_535).meta({ description: '0 for a type that has none.' }),
    username: z
      .string()
      .max(255)
      .meta({ description: 'Like `host`, empty for a type that has none.' }),
    host: z.string().max(253),
    not_before: z.iso.datetime().nullable(),
    delay_minutes: z.number(),
    expires_at: z.iso.datetime().nullable(),
    gallery_url: z.string().nullable().meta({ description: 'Whoever has it sees the gallery.' }),
    to: z.string().nullable(),
    subject: z.string().nullable(),
    remote: z.string().nullable(),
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

export const remoteSchema = z
  .object({ name: z.string(), type: z.string() })
  .meta({ id: 'RcloneRemote' });

export const destinationRetrySchema = z
  .object({
    retried: z.int().meta({ description: 'Failed and waiting deliveries that go again now.' }),
  })
  .meta({ id: 'DestinationRetry' });

export type RemoteView = z.infer<typeof remoteSchema>;
export type DestinationChanges = z.infer<typeof destinationChangesSchema>;
export type DestinationView = z.infer<typeof destinationSchema>;
export type DestinationTestView = z.infer<typeof testResultSchema>;
export type ConnectionChanges = Partial<z.infer<z.ZodObject<typeof connectionKeys>>>;
export type ConnectionView = z.infer<typeof connectionViewSchema>;
