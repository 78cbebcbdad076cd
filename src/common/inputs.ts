import { z } from 'zod';

export const idSchema = z
  .int()
  .min(1)
  .max(2 ** 31 - 1);

/** An id in a path or query, where everything is text. */
export const idParameter = z.preprocess(numberIfDigits, idSchema);

export const flagParameter = z.preprocess(
  (value) => (value === 'true' || value === 'false' ? value === 'true' : value),
  z.boolean(),
);

export function numberIfDigits(value: unknown): unknown {
  return typeof value === 'string' && /^-?\d+$/.test(value) ? Number(value) : value;
}

/** Text that may end up in an FTP command or a log line. The message never quotes it: it may be a secret. */
export function oneLine(base: z.ZodString): z.ZodString {
  return base.refine(
    (text) => !/\p{Cc}/u.test(text),
    'must not hold a line break or other control character',
  );
}

export const displayName = oneLine(z.string().trim().min(1).max(200));

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Drops the keys that only answers carry, so that what a GET returned can be edited and PUT back. */
export function withoutKeys(input: unknown, keys: readonly string[]): unknown {
  if (!isRecord(input)) return input;
  return Object.fromEntries(Object.entries(input).filter(([key]) => !keys.includes(key)));
}

/** A date alone stands for `timeOfDay` on it. */
export const moment = (timeOfDay: string): z.ZodType<string, string> =>
  z
    .string()
    // An unescaped "+" before the offset reaches us as a space.
    .transform((text) => text.replace(/(?<=T[\d:.]+) (?=\d\d:\d\d$)/, '+'))
    .transform((text) => text.replace(/(?<=T\d\d:\d\d)(?=[Z+-])/, ':00'))
    .refine(
      (text) =>
        z.union([z.iso.date(), z.iso.datetime({ offset: true, local: true })]).safeParse(text)
          .success,
      'must be an ISO 8601 date or time, such as 2026-02-14 or 2026-02-14T18:30:00+01:00',
    )
    .transform((text) => (text.includes('T') ? text : `${text}T${timeOfDay}`))
    .transform((text) => new Date(/T[\d:.]+$/.test(text) ? `${text}Z` : text).toISOString());

/** With its zone, as the server's may not be the photographer's. */
export const zonedTime = z
  .string()
  .trim()
  .transform((text) => text.replace(/^(\S{10}) /, '$1T').replace(/(?<=T\d\d:\d\d)(?=[Z+-])/, ':00'))
  .refine(
    (text) => z.iso.datetime({ offset: true }).safeParse(text).success && /^[12]/.test(text),
    'must be an ISO 8601 time with its zone, such as 2026-02-14T18:30:00+01:00',
  )
  .transform((text) => new Date(text).toISOString());

/** Plain addresses, so that none can carry a header or a second recipient. */
export const mailAddresses = z
  .string()
  .max(2000)
  .transform((text) =>
    text
      .split(/[,;\s]+/)
      .filter(Boolean)
      .join(', '),
  )
  .refine(
    (text) =>
      text
        .split(', ')
        .every((each) => z.email({ pattern: z.regexes.html5Email }).safeParse(each).success),
    'must be mail addresses alone, such as desk@example.com, separated by commas',
  );
