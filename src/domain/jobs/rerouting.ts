import {
  cancelled,
  hasArrived,
  isWaiting,
  newDistribution,
  type Distribution,
} from './distribution';
import type { Route } from './events';
import type { Job } from './job';

/**
 * Lays a routing over the one before, if any. What has arrived stays, unless it is to be sent again.
 * What was superseded is judged anew, as its correction may since have been cancelled.
 */
export function reroute(job: Job, routes: Route[], at: string): Distribution[] {
  const before = job.distributions;
  const routed = routes.map((route) => {
    const old = before.find(({ destinationId }) => destinationId === route.destinationId);
    const laid = layOver(old, route, job.resend.includes(route.destinationId), at);
    const isCalledOff = job.cancelledAhead.includes(route.destinationId) && !hasArrived(laid);
    return isCalledOff ? cancelled(laid, 'by_user') : laid;
  });
  const dropped = before
    .filter((old) => !routes.some(({ destinationId }) => destinationId === old.destinationId))
    .map((old) =>
      hasArrived(old) || old.status === 'cancelled' ? old : cancelled(old, 'no_rule'),
    );
  return [...routed, ...dropped];
}

/** Each of `routes` is opened anew, and by hand it gets a copy whatever it has. No other is touched. */
export function withAdded(
  before: Distribution[],
  routes: Route[],
  isByHand: boolean,
  at: string,
): Distribution[] {
  const byId = new Map(before.map((each) => [each.destinationId, each]));
  for (const route of routes) {
    const opened = layOver(byId.get(route.destinationId), { ...route, needsCheck: true }, true, at);
    byId.set(route.destinationId, { ...opened, forced: isByHand });
  }
  return [...byId.values()];
}

function layOver(
  old: Distribution | undefined,
  route: Route,
  forced: boolean,
  at: string,
): Distribution {
  const fresh = { ...newDistribution(route, at), forced };
  if (!old) return fresh;
  if (hasArrived(old) && old.status !== 'superseded' && !forced) return old;
  if (isWaiting(old) && isWaiting(fresh)) {
    // It keeps its turn, as it may be on its way at this moment.
    const { destinationName, transforms, rulesVersion, sends } = fresh;
    return {
      ...old,
      destinationName,
      transforms,
      rulesVersion,
      sends,
      forced: forced || old.forced,
    };
  }
  const { attempts, wakes, remotePath, deliveredAt, doubt } = old;
  // A further copy that failed is still owed.
  const isOwed = old.forced && (old.status === 'failed' || old.status === 'held');
  return { ...fresh, forced: forced || isOwed, attempts, wakes, remotePath, deliveredAt, doubt };
}
