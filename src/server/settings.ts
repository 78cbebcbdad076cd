import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { z } from 'zod';
import { StartupError, systemCodeOf } from '../common/errors';
import { didYouMean } from '../common/validation';
import { isAddressRange } from '../common/address-ranges';
import { MIN_KEY_LENGTH } from '../secrets/root-key';

const PREFIX = 'IMAGEBUNDLE_';
const MEGABYTE = 1024 * 1024;

function wholeNumber(
  least: number,
  most: number,
  what = 'a whole number',
): z.ZodType<number, string> {
  const fits = (text: string): boolean =>
    /^\s*\d+\s*$/.test(text) && Number(text) >= least && Number(text) <= most;
  return z.string().refine(fits, `must be ${what} from ${least} to ${most}`).transform(Number);
}

function oneOf<const Choice extends string>(choices: Choice[]): z.ZodType<Choice, string> {
  return z
    .string()
    .trim()
    .toLowerCase()
    .pipe(z.enum(choices, `must be one of ${choices.join(', ')}`));
}

function amountOf(unit: string): z.ZodType<number, string> {
  return z
    .string()
    .regex(/^\s*\d{1,5}(\.\d+)?\s*$/, `must be a number of ${unit}`)
    .transform(Number);
}

const days = amountOf('days');
const text = z.string().trim();
const webAddress = text
  .regex(/^https?:\/\/\S+$/, 'must begin with http:// or https://')
  .transform((url) => url.replace(/\/+$/, ''));
const port = wholeNumber(1, 65_535, 'a port');
const password = z.string().regex(/^\P{Cc}+$/u, 'must not hold a control character');

const flag = oneOf(['true', 'false', '1', '0', 'yes', 'no', 'on', 'off']).transform((word) =>
  ['true', '1', 'yes', 'on'].includes(word),
);

export const ROLES = ['api', 'ftp', 'worker', 'projector'] as const;
const roles = z
  .string()
  .transform((list) =>
    list
      .toLowerCase()
      .split(/[\s,;]+/)
      .filter(Boolean),
  )
  .transform((names) => (names.join() === 'all' ? [...ROLES] : names))
  .pipe(z.array(z.enum(ROLES, `must be any of ${ROLES.join(',')}`)).min(1, 'must name a role'));

const portRange = z
  .string()
  .transform((range) => {
    const [, first, last = first] = /^\s*(\d+)\s*(?:[-–:]\s*(\d+)\s*)?$/.exec(range) ?? [];
    return { first: Number(first), last: Number(last) };
  })
  .refine(
    ({ first, last }) => first >= 1 && first <= last && last <= 65_535,
    'must be a range of ports, such as 30000-30099',
  );

const addressRanges = z
  .string()
  .transform((list) => list.split(/[\s,;]+/).filter(Boolean))
  .refine(
    (ranges) => ranges.every(isAddressRange),
    'must be addresses or ranges, such as 127.0.0.1,10.0.0.0/8',
  );

/** Each key is an environment variable, after `IMAGEBUNDLE_`. docs/settings.md explains them. */
const settingsSchema = z.object({
  DATA_DIR: text.transform((path) => resolve(path)).prefault('./data'),
  HOST: text.default('127.0.0.1'),
  HTTP_PORT: port.default(8000),
  FTP_PORT: port.default(2121),
  FTP_PASV_PORTS: portRange.prefault('30000-30099'),
  FTP_PUBLIC_HOST: text.optional(),
  FTP_PUBLIC_PORT: port.optional(),
  FTP_LOCAL_NETWORKS: text
    .transform((list) => (list.toLowerCase() === 'none' ? '' : list))
    .pipe(addressRanges)
    .optional(),
  FTP_IDLE_MINUTES: amountOf('minutes')
    .refine((minutes) => minutes > 0 && minutes <= 10_080, 'must be over 0 and at most 10080')
    .default(60),
  FTP_REQUIRE_TLS: flag.default(false),
  FTP_OLD_CIPHERS: flag.default(false),
  TLS_CERT: text.optional(),
  TLS_KEY: text.optional(),
  HTTPS: flag.optional(),
  TRUSTED_PROXIES: addressRanges.default([]),
  ADMIN_PASSWORD: password.optional(),
  ADMIN_FTP_PASSWORD: password.optional(),
  SECRET_KEY: text
    .min(
      MIN_KEY_LENGTH,
      `must have at least ${MIN_KEY_LENGTH} characters; \`openssl rand -base64 32\` makes one`,
    )
    .optional(),
  ROLES: roles.prefault('all'),
  EVENTSTORE_URL: text.optional(),
  MONGODB_URL: text.optional(),
  TEMPORAL_ADDRESS: text
    .regex(/^[^\s/]+$/, 'must be a host and port, such as temporal:7233')
    .optional(),
  TEMPORAL_NAMESPACE: text.default('default'),
  TEMPORAL_TLS: flag.optional(),
  TEMPORAL_TLS_CA: text.optional(),
  TEMPORAL_TLS_CERT: text.optional(),
  TEMPORAL_TLS_KEY: text.optional(),
  TEMPORAL_API_KEY: text.optional(),
  TEMPORAL_UI_URL: webAddress.optional(),
  TEMPORAL_RETENTION_DAYS: wholeNumber(1, 3650).optional(),
  TEMPORAL_PORT: port.default(7233),
  TEMPORAL_UI_PORT: port.default(8233),
  TEMPORAL_BINARY: text.optional(),
  TEMPORAL_DOWNLOAD_URL: text.optional(),
  PUBLIC_URL: webAddress.optional(),
  SMTP_URL: text
    .refine(
      (url) =>
        /^smtps?:\/\/[^\s#]+$/i.test(url) &&
        URL.canParse(url) &&
        !/%(?![\da-f]{2})|\/\/.*[/?].*@/i.test(url),
      'must be such as smtp://user:password@mail.example.com:587, or smtps:// for port 465. In a password, write # as %23, / as %2F, ? as %3F and % as %25',
    )
    .optional(),
  MAIL_FROM: text
    .regex(
      /^(?:[^\s<>@]+@[^\s<>@]+|[^<>\r\n]*<[^\s<>@]+@[^\s<>@]+>)$/,
      'must be an address, such as desk@example.com or Desk <desk@example.com>',
    )
    .optional(),
  RCLONE_CONFIG: text.transform((path) => resolve(path)).optional(),
  RETENTION_DAYS: days.optional(),
  UNSENT_RETENTION_DAYS: days.optional(),
  OTHER_FILES_DAYS: days.default(7),
  ALLOW_PRIVATE_DESTINATIONS: flag.default(false),
  LOG_LEVEL: oneOf(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
  MAX_UPLOAD_BYTES: wholeNumber(1, Number.MAX_SAFE_INTEGER).default(500 * MEGABYTE),
  MIN_FREE_BYTES: wholeNumber(0, Number.MAX_SAFE_INTEGER).default(200 * MEGABYTE),
  MAX_FTP_SESSIONS: wholeNumber(1, 100_000).default(500),
  MAX_FTP_SESSIONS_PER_ADDRESS: wholeNumber(1, 100_000).default(100),
  MAX_FTP_LINE_BYTES: wholeNumber(512, MEGABYTE).default(4096),
  MAX_ACTIVE_DESTINATIONS: wholeNumber(1, 100_000).default(250),
  MAX_FILTERS: wholeNumber(1, 100_000).default(5000),
  MAX_NESTING: wholeNumber(1, 32).default(8),
  MAX_PATTERN_LENGTH: wholeNumber(1, 100_000).default(1000),
  MAX_CODE_FILE_BYTES: wholeNumber(1, 64 * MEGABYTE).default(2 * MEGABYTE),
  MAX_BODY_BYTES: wholeNumber(1, 64 * MEGABYTE).default(MEGABYTE),
});

export type Settings = z.infer<typeof settingsSchema>;
export const SETTING_NAMES = Object.keys(settingsSchema.shape).map((key) => PREFIX + key);

/** An empty variable counts as unset. */
export function readSettings(env: NodeJS.ProcessEnv): Settings {
  const given = Object.entries(env).filter(([name, value]) => name.startsWith(PREFIX) && value);
  const result = settingsSchema.safeParse(
    Object.fromEntries(given.map(([name, value]) => [name.slice(PREFIX.length), value])),
  );
  if (result.success) return checkedTogether(result.data);
  const faults = result.error.issues.map(({ path, message }) => {
    const name = PREFIX + String(path[0]);
    return /PASSWORD|KEY|URL/.test(name)
      ? `${name} ${message}`
      : `${name} ${message}, not ${JSON.stringify(env[name])}`;
  });
  throw new StartupError(faults.join('; '));
}

/** True for one process of several, which share the stores and the data folder. */
export function hasSomeRoles(settings: Settings): boolean {
  return !ROLES.every((role) => settings.ROLES.includes(role));
}

export function servesHttps(settings: Settings): boolean {
  return settings.HTTPS ?? settings.TLS_CERT !== undefined;
}

function checkedTogether(settings: Settings): Settings {
  const require = (reason: keyof Settings, ...names: (keyof Settings)[]): void => {
    const missing = names
      .filter((name) => settings[name] === undefined)
      .map((name) => PREFIX + name);
    if (missing.length > 0)
      throw new StartupError(`With this ${PREFIX}${reason}, also set ${missing.join(', ')}`);
  };
  if (hasSomeRoles(settings))
    require('ROLES', 'EVENTSTORE_URL', 'MONGODB_URL', 'TEMPORAL_ADDRESS', 'SECRET_KEY');
  if (settings.TEMPORAL_NAMESPACE !== 'default') require('TEMPORAL_NAMESPACE', 'TEMPORAL_ADDRESS');
  if (settings.SMTP_URL) require('SMTP_URL', 'MAIL_FROM');
  if (settings.TLS_CERT) require('TLS_CERT', 'TLS_KEY');
  if (settings.TLS_KEY) require('TLS_KEY', 'TLS_CERT');
  if (settings.TEMPORAL_TLS_CERT) require('TEMPORAL_TLS_CERT', 'TEMPORAL_TLS_KEY');
  if (settings.TEMPORAL_TLS_KEY) require('TEMPORAL_TLS_KEY', 'TEMPORAL_TLS_CERT');
  return settings;
}

/** The content of the file that a setting names. */
export function fileOfSetting(name: keyof Settings, path: string | undefined): Buffer | undefined {
  try {
    return path === undefined ? undefined : readFileSync(path);
  } catch (error) {
    throw new StartupError(
      `Cannot read the file of ${PREFIX}${name}: ${systemCodeOf(error) ?? 'error'}`,
    );
  }
}

/** A misspelt setting would otherwise be ignored in silence. */
export function unknownSettings(env: NodeJS.ProcessEnv): string[] {
  const keys = Object.keys(settingsSchema.shape);
  return Object.keys(env)
    .filter(
      (name) =>
        name.startsWith(PREFIX) &&
        !SETTING_NAMES.includes(name) &&
        !/^IMAGEBUNDLE_(TEST_|CORPUS$)/.test(name),
    )
    .map(
      (name) =>
        `${name} is not a setting.${didYouMean(name.slice(PREFIX.length), keys).replace('"', `"${PREFIX}`)}`,
    );
}
