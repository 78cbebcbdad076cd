import { AppError } from '../../common/errors';

/** Who is asking. Every command and query checks its own access against this. */
export interface Actor {
  id: number;
  username: string;
  isAdmin: boolean;
}

/** As the history names them, also once the user is gone. */
export interface Person {
  userId: number;
  username: string;
}

export function personOf({ id, username }: Actor): Person {
  return { userId: id, username };
}

export function requireAdmin(actor: Actor, action: string): void {
  if (!actor.isAdmin) throw new AppError('forbidden', `Only an admin may ${action}`);
}
