import { mayEdit, mayManage, useBundles, useMe } from './queries';
import type { Bundle, Job } from './types';

export interface Rights {
  /** Nothing once it is deleted, and then nothing is allowed. */
  bundle: Bundle | undefined;
  /** Retry, cancel and withdraw. */
  canAct: boolean;
  /** Send, restore, and retry a whole destination. */
  canSend: boolean;
  /** Change destinations and rules. */
  canManage: boolean;
}

export type RightsOf = (about: Pick<Job, 'bundle_id'> & { user_id?: number }) => Rights;

export function useRights(): RightsOf {
  const me = useMe();
  const bundles = useBundles().data;
  return ({ bundle_id, user_id }) => {
    const bundle = bundles?.find(({ id }) => id === bundle_id);
    const canSend = mayEdit(me, bundle);
    const canAct = canSend || (bundle !== undefined && user_id === me.id);
    return { bundle, canAct, canSend, canManage: mayManage(me, bundle) };
  };
}
