export type ErrorCode =
  | 'malformed'
  | 'invalid'
  | 'unauthenticated'
  | 'forbidden'
  | 'not_found'
  | 'wrong_method'
  | 'conflict'
  | 'gone'
  | 'too_large'
  | 'throttled'
  | 'disk_full'
  | 'unavailable';

/** One bad value in a request, located like `rules.rules[0].filters[1].field`. */
export interface Issue {
  path: string;
  message: string;
  /** What the value may have meant. */
  choices?: string[];
}

const RETRYABLE: readonly ErrorCode[] = ['throttled', 'disk_full', 'unavailable'];

/** A failure whose message is fit to show to the caller. Each edge picks its own status for the code. */
export class AppError extends Error {
  override name = 'AppError';
  readonly issues: Issue[];
  /** Further keys for the answer, by their names in REST. */
  readonly details: Record<string, string>;

  constructor(
    readonly code: ErrorCode,
    message: string,
    options: ErrorOptions & { issues?: Issue[]; details?: Record<string, string> } = {},
  ) {
    super(message, options);
    this.issues = options.issues ?? [];
    this.details = options.details ?? {};
  }

  get retryable(): boolean {
    return RETRYABLE.includes(this.code);
  }
}

/** Stops a command or the start with one line that names the cause, and no stack trace. */
export class StartupError extends Error {
  override name = 'StartupError';
}

export function invalid(issues: Issue[]): AppError {
  const lines = issues
    .slice(0, 10)
    .map(({ path, message }) => (path ? `${path}: ${message}` : message));
  if (issues.length > lines.length) lines.push(`and ${issues.length - lines.length} more`);
  return new AppError('invalid', lines.join('; '), { issues });
}

export function notFound(kind: string, id: number | string): AppError {
  return new AppError('not_found', `${kind} ${id} does not exist`);
}

export function messageOf(error: unknown): string {
  return hasProperty(error, 'message') ? String(error.message) : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function systemCodeOf(error: unknown): string | undefined {
  return hasProperty(error, 'code') && typeof error.code === 'string' ? error.code : undefined;
}

/** For a `catch`: a file or folder that is not there is no error. */
export function unlessMissing(error: unknown): undefined {
  const code = systemCodeOf(error);
  if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
  throw error;
}

function hasProperty<Key extends string>(value: unknown, key: Key): value is Record<Key, unknown> {
  return typeof value === 'object' && value !== null && key in value;
}
