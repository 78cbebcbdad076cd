import { AppError, notFound } from '../../common/errors';
import type { Actor } from '../users/actor';
import type { Bundle } from './decider';

type Guarded = Pick<Bundle, 'id' | 'ownerId' | 'memberIds' | 'editorIds' | 'deleted'>;

export function peopleOf({ ownerId, memberIds, editorIds }: Guarded): number[] {
  return [...new Set([ownerId, ...editorIds, ...memberIds])];
}

/** Whether the actor may act on all of its pictures. */
export function isEditor({ id, isAdmin }: Actor, { ownerId, editorIds }: Guarded): boolean {
  return isAdmin || ownerId === id || editorIds.includes(id);
}

/** Holds for a deleted bundle too, as its jobs stay. */
export function mayReadJobs(actor: Actor, bundle: Guarded): boolean {
  return isEditor(actor, bundle) || bundle.memberIds.includes(actor.id);
}

/** Whoever may read a bundle may upload to it. */
export function mayRead<Kept extends Guarded>(
  actor: Actor,
  bundle: Kept | undefined,
): bundle is Kept {
  return bundle !== undefined && !bundle.deleted && mayReadJobs(actor, bundle);
}

export function requireReadable<Kept extends Guarded>(
  actor: Actor,
  bundle: Kept | undefined,
  id: number,
): Kept {
  if (!mayRead(actor, bundle)) throw notFound('Bundle', id);
  return bundle;
}

export function requireOpen<Kept extends Guarded & Pick<Bundle, 'archived'>>(
  actor: Actor,
  stored: Kept | undefined,
  id: number,
): Kept {
  const bundle = requireReadable(actor, stored, id);
  if (bundle.archived)
    throw new AppError('conflict', `Bundle ${id} is archived, and takes no uploads`);
  return bundle;
}

/** To a stranger a bundle and all that is in it do not exist, so the caller says what is `missing`. */
export function requireOwned<Kept extends Guarded>(
  actor: Actor,
  bundle: Kept | undefined,
  missing: AppError,
): Kept {
  if (!mayRead(actor, bundle)) throw missing;
  if (!actor.isAdmin && bundle.ownerId !== actor.id) {
    throw new AppError(
      'forbidden',
      `Only the owner of bundle ${bundle.id}, or an admin, may do this`,
    );
  }
  return bundle;
}
