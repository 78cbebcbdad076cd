import { AppError } from '../../common/errors';
import type { Streams } from '../log/streams';
import { parseInput } from '../../common/schema';
import { now } from '../../common/time';
import type { Actor } from '../../domain/users/actor';
import { foldName, userNamed, userWithId, type User } from '../../domain/users/decider';
import { verifyPassword } from './passwords';
import { loginSchema, type TokenView } from '../../domain/users/schemas';
import { endSession, renewSession } from '../../domain/users/session';
import { LoginThrottle } from './throttle';
import { refusal, Tokens, type Claims } from './tokens';

/** The other end of an HTTP request, as far as logging in and out needs it. */
export interface Visitor {
  address: string;
  /** Where they reached this server, such as `https://desk.example.com`. */
  origin?: string;
  authorization: string | undefined;
  sessionCookie: string | undefined;
  /** `undefined` removes it. */
  setSessionCookie(value: string | undefined): void;
}

/** The client is told the same whether or not the name exists. */
export class WrongPassword extends AppError {
  constructor() {
    super('unauthenticated', 'Wrong user name or password');
  }
}

/** Reads the log rather than a read model: hashes stay there, and a revoked token ends at once. */
export class Authentication {
  readonly #tokens: Tokens;
  readonly #throttle = new LoginThrottle();

  constructor(
    private readonly streams: Streams,
    rootKey: string,
  ) {
    this.#tokens = new Tokens(rootKey);
  }

  /** A caller inside this process is no visitor, and gets a token alone. */
  async logIn(input: unknown, visitor?: Visitor): Promise<TokenView> {
    const { username, password } = parseInput(loginSchema, input);
    const user = await this.verify('username', username, password, visitor?.address ?? 'local');
    const { claims, cookie } = await this.#tokens.newSession(user);
    visitor?.setSessionCookie(cookie);
    return this.#tokens.newAccessToken(claims);
  }

  /** The cookie stays as it is, so that tabs which refresh at once cannot undo each other. */
  async refresh({ sessionCookie }: Visitor): Promise<TokenView> {
    const claims = await this.#tokens.readSession(sessionCookie);
    if (!(await this.#holderOf(claims))) throw refusal('session', 'has been revoked');
    await this.streams.sessions.execute(claims.sessionId, (session) =>
      renewSession(session, claims, now()),
    );
    return this.#tokens.newAccessToken(claims);
  }

  /** Ends the sessions of the cookie and of the token. One that is over already is no error. */
  async logOut(visitor: Visitor): Promise<void> {
    const shown = await Promise.allSettled([
      this.#tokens.readSession(visitor.sessionCookie),
      this.#tokens.readAccessToken(visitor.authorization),
    ]);
    for (const claims of shown.filter((each) => each.status === 'fulfilled')) {
      await this.streams.sessions.execute(claims.value.sessionId, (session) =>
        endSession(session, claims.value, now()),
      );
    }
    visitor.setSessionCookie(undefined);
  }

  /** From an `Authorization` value: `Bearer <token>`. */
  async actorOf(authorization: string | undefined): Promise<Actor> {
    const claims = await this.#tokens.readAccessToken(authorization);
    const [user, session] = await Promise.all([
      this.#holderOf(claims),
      this.streams.sessions.load(claims.sessionId),
    ]);
    if (!user || session.ended) throw refusal('token', 'has been revoked');
    return { id: user.id, username: user.username, isAdmin: user.isAdmin };
  }

  /** Every password goes through here. Rejects with WrongPassword or Throttled. */
  async verify(
    kind: 'username' | 'ftpUsername',
    name: string,
    password: string,
    address: string,
  ): Promise<User> {
    const user = userNamed(await this.streams.users.load('all'), kind, name);
    const stored = kind === 'username' ? user?.passwordHash : user?.ftpPasswordHash;
    // With the hash in it, a new password lifts a refusal at once, in every process.
    const account = JSON.stringify([kind, foldName(name), stored]);
    const isRight = await this.#throttle.attempt(address, account, () =>
      verifyPassword(stored, password),
    );
    if (!isRight || !user) throw new WrongPassword();
    return user;
  }

  async #holderOf({ userId, passwordEpoch }: Claims): Promise<User | undefined> {
    const user = userWithId(await this.streams.users.load('all'), userId);
    return user?.passwordEpoch === passwordEpoch ? user : undefined;
  }
}
