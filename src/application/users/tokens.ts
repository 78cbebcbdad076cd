import { createHash, randomBytes } from 'node:crypto';
import { errors, jwtVerify, SignJWT, type JWTPayload } from 'jose';
import { AppError } from '../../common/errors';
import { deriveKey } from '../../secrets/root-key';
import type { User } from '../../domain/users/decider';
import type { TokenView } from '../../domain/users/schemas';
import type { SessionRef } from '../../domain/users/session';

const TOKEN_SECONDS = 1800;
/** However often it is renewed. Long enough for a Games or a championship. */
export const SESSION_SECONDS = 30 * 24 * 3600;

/** What an access token or a session's cookie vouches for. */
export interface Claims extends SessionRef {
  passwordEpoch: number;
}

/** Signs and reads access tokens and session cookies. Each names its kind, so neither passes for the other. */
export class Tokens {
  readonly #key: Uint8Array;

  constructor(rootKey: string) {
    this.#key = deriveKey(rootKey, 'tokens');
  }

  async newSession({
    id,
    passwordEpoch,
  }: Pick<User, 'id' | 'passwordEpoch'>): Promise<{ claims: Claims; cookie: string }> {
    const secret = randomBytes(32).toString('base64url');
    const claims = { userId: id, passwordEpoch, sessionId: sessionIdOf(secret) };
    return { claims, cookie: await this.#sign('session', claims, { secret }, SESSION_SECONDS) };
  }

  async readSession(cookie: string | undefined): Promise<Claims & { startedAt: string }> {
    if (!cookie) throw new AppError('unauthenticated', 'There is no session cookie. Log in.');
    const { sub, epoch, secret, iat } = await this.#verify('session', cookie);
    return {
      userId: Number(sub),
      passwordEpoch: Number(epoch),
      sessionId: sessionIdOf(String(secret)),
      startedAt: new Date(Number(iat) * 1000).toISOString(),
    };
  }

  async newAccessToken(claims: Claims): Promise<TokenView> {
    const token = await this.#sign('token', claims, { sid: claims.sessionId }, TOKEN_SECONDS);
    return { access_token: token, token_type: 'bearer', expires_in: TOKEN_SECONDS };
  }

  async readAccessToken(authorization: string | undefined): Promise<Claims> {
    // Swagger UI adds the word to whatever was pasted, and people paste it too.
    const token = /^(?:Bearer +)+"?([^\s"]+)"?$/i.exec(authorization?.trim() ?? '')?.[1];
    if (!token) {
      throw new AppError(
        'unauthenticated',
        'Log in with POST /api/auth/login, and send "Authorization: Bearer <access_token>"',
      );
    }
    const { sub, epoch, sid } = await this.#verify('token', token);
    return { userId: Number(sub), passwordEpoch: Number(epoch), sessionId: String(sid) };
  }

  #sign(
    kind: 'token' | 'session',
    { userId, passwordEpoch }: Claims,
    more: JWTPayload,
    seconds: number,
  ): Promise<string> {
    return new SignJWT({ epoch: passwordEpoch, ...more })
      .setProtectedHeader({ alg: 'HS256', typ: 'JWT' })
      .setSubject(String(userId))
      .setIssuedAt()
      .setExpirationTime(`${seconds}s`)
      .setAudience(kind)
      .sign(this.#key);
  }

  async #verify(kind: 'token' | 'session', jwt: string): Promise<JWTPayload> {
    try {
      return (await jwtVerify(jwt, this.#key, { algorithms: ['HS256'], audience: kind })).payload;
    } catch (error) {
      throw refusal(kind, error instanceof errors.JWTExpired ? 'has expired' : 'is not valid');
    }
  }
}

export function refusal(kind: 'token' | 'session', fault: string): AppError {
  return new AppError('unauthenticated', `The ${kind} ${fault}. Log in again.`);
}

function sessionIdOf(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}
