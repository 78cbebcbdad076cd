/** What a failed attempt says about the next. */
export type Fault =
  /** The server or the account cannot be used just now, by any picture. */
  | 'server'
  /** It will pass, and may be this picture's alone. */
  | 'picture'
  /** The server said no as if for good, but servers say that of locked files too. */
  | 'refusal'
  /** A whole copy went out, and the server did not say that it has it. */
  | 'unconfirmed'
  | 'lasting';

/** Before each further try after a refusal: three within half a minute. */
export const REFUSAL_PAUSES_MS: readonly number[] = [2000, 5000, 18_000];
