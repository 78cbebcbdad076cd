import type { Request, Response } from 'express';
import type { Visitor } from '../application/users/authentication';
import { SESSION_SECONDS } from '../application/users/tokens';

const COOKIE = 'imagebundle_session';

/** The browser sends the session's cookie only to what lies under `cookiePath`. */
export function visitorOf(request: Request, response: Response, cookiePath: string): Visitor {
  // SameSite lets in other ports and subdomains, and lets another site's form log a browser in.
  const isForeign = /^(cross|same)-site$/.test(request.get('Sec-Fetch-Site') ?? '');
  const cookie = new RegExp(`(?:^|;) *${COOKIE}=([\\w.-]+)`).exec(request.get('Cookie') ?? '')?.[1];
  const scope = {
    path: cookiePath,
    httpOnly: true,
    sameSite: 'strict',
    secure: request.secure,
  } as const;
  return {
    address: addressOf(request),
    origin: originOf(request),
    authorization: request.get('Authorization'),
    sessionCookie: isForeign ? undefined : cookie,
    setSessionCookie(value) {
      if (isForeign) return;
      if (value === undefined) response.clearCookie(COOKIE, scope);
      else response.cookie(COOKIE, value, { ...scope, maxAge: SESSION_SECONDS * 1000 });
    },
  };
}

export function originOf({ protocol, host }: Request): string | undefined {
  const origin = `${protocol}://${host}`;
  return host && /^https?$/.test(protocol) && URL.canParse(origin)
    ? new URL(origin).origin
    : undefined;
}

/** A client that has hung up already has none. */
export function addressOf(request: Request): string {
  return request.ip ?? 'unknown';
}
