export interface Issue {
  path: string;
  message: string;
  /** For a code that is unknown or names several people: what it may have meant. */
  choices?: string[];
}

const NO_ANSWER = 0;
const OVERTAKEN = 'This picture has just been corrected or withdrawn. Look at it again first.';

/** A request that failed, in words for the user. */
export class Problem extends Error {
  constructor(
    message: string,
    readonly status = NO_ANSWER,
    readonly issues: Issue[] = [],
  ) {
    super(message);
  }
}

export function noAnswer(): Problem {
  return new Problem('The server cannot be reached. Check your connection and try again.');
}

export function problemFrom(status: number, body: string): Problem {
  const fallback = `The server answered with error ${status}. Try again in a moment.`;
  try {
    const { detail, errors, current_job_id } = JSON.parse(body) as {
      detail?: string;
      errors?: Issue[];
      current_job_id?: string;
    };
    return new Problem(current_job_id ? OVERTAKEN : (detail ?? fallback), status, errors);
  } catch {
    // A proxy in between answers with a page of its own.
    return new Problem(fallback, status);
  }
}

export function hasStatus(error: unknown, status: number): boolean {
  return error instanceof Problem && error.status === status;
}

export function mayPass(error: unknown): boolean {
  return error instanceof Problem && (error.status === NO_ANSWER || error.status >= 500);
}

/** For a refusal that comes without a path, although one field caused it. */
export function blame(path: string, { message }: Error): Problem {
  return new Problem(message, 422, [{ path, message }]);
}

export function issuesOf(error: unknown): Issue[] {
  return error instanceof Problem ? error.issues : [];
}

/** Whether `path` names `parent` or something inside it. */
export function isWithin(path: string, parent: string): boolean {
  return path === parent || path.startsWith(`${parent}.`) || path.startsWith(`${parent}[`);
}
