import { AppError } from '../../common/errors';

/** Who is asking. Every command and query checks its own access against this. */
export interface Actor {
  id: number;
  isAdmin: boolean;
}

export function requireAdmin(actor: Actor, action: string): void {
  if (!actor.isAdmin) throw new AppError('forbidden', `Only an admin may ${action}`);
}
