import { AppError } from '../../common/errors';

const HOUR_MS = 3_600_000;
const IDLE_MS = 24 * HOUR_MS;
/** A desk refreshes twice an hour in each tab, and the log need not hear of each time. */
const RENEWAL_STEP_MS = HOUR_MS;

/** `sessionId` is the SHA-256 of the secret in the browser's cookie. */
export interface SessionEvent {
  type: 'SessionRenewed' | 'SessionEnded';
  at: string;
  sessionId: string;
  userId: number;
}

/** A session enters the log at its first refresh or its logout, so a script's login writes nothing. */
export interface Session {
  renewedAt?: string;
  ended: boolean;
}

export type SessionRef = Pick<SessionEvent, 'sessionId' | 'userId'>;

export const UNRECORDED_SESSION: Session = { ended: false };

export function evolveSession(session: Session, { type, at }: SessionEvent): Session {
  return type === 'SessionEnded' ? { ...session, ended: true } : { ...session, renewedAt: at };
}

export function renewSession(
  session: Session,
  { sessionId, userId, startedAt }: SessionRef & { startedAt: string },
  at: string,
): SessionEvent[] {
  const idleMs = Date.parse(at) - Date.parse(session.renewedAt ?? startedAt);
  if (session.ended || idleMs >= IDLE_MS) {
    const fault = session.ended ? 'has been revoked' : 'has expired';
    throw new AppError('unauthenticated', `The session ${fault}. Log in again.`);
  }
  if (session.renewedAt !== undefined && idleMs < RENEWAL_STEP_MS) return [];
  return [{ type: 'SessionRenewed', at, sessionId, userId }];
}

export function endSession(
  session: Session,
  { sessionId, userId }: SessionRef,
  at: string,
): SessionEvent[] {
  return session.ended ? [] : [{ type: 'SessionEnded', at, sessionId, userId }];
}
