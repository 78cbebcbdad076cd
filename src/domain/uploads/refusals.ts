export const REFUSAL_CAUSES = [
  'wrong_password',
  'wrong_name',
  'login_refused',
  'cut',
  'other',
] as const;
export type RefusalCause = (typeof REFUSAL_CAUSES)[number];

/** A user has seen the refused uploads up to this time, on whichever device. */
export interface RefusalsDismissed {
  type: 'RefusalsDismissed';
  at: string;
  upTo: string;
}

/** From our own words for it, as the upload log stores them. */
export function causeOfRefusal(reason: string): RefusalCause {
  if (!reason.startsWith('Login from'))
    return /^The (JPEG is cut short|transfer broke off)/.test(reason) ? 'cut' : 'other';
  if (reason.includes('is the name for the desk')) return 'wrong_name';
  return /wrong FTP password|too many wrong passwords/.test(reason)
    ? 'wrong_password'
    : 'login_refused';
}
