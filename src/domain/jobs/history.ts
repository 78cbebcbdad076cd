import type { BundleEvent } from '../bundles/events';
import { unmetView } from '../rules/requirements';
import type { RulesDocument } from '../rules/schema';
import type { Person } from '../users/actor';
import type { JobEvent, Route } from './events';
import type { JobEventView } from './schemas';

type Entry = Pick<JobEventView, 'summary'> & Partial<Pick<JobEventView, 'destination_id' | 'data'>>;

/** A job's events in the API's words. The bundle's own events give the rules that it was routed under. */
export function historyView(events: JobEvent[], bundleEvents: BundleEvent[]): JobEventView[] {
  const names = new Map(
    events
      .flatMap((event) => ('routes' in event ? event.routes : []))
      .map((route) => [route.destinationId, route.destinationName]),
  );
  const nameOf = (id: number): string => names.get(id) ?? `Destination ${id}`;
  return events.flatMap((event) =>
    entriesOf(event, nameOf, bundleEvents).map((entry) => ({
      type: event.type,
      at: event.at,
      destination_id: null,
      ...entry,
      ...signed(entry, personIn(event)),
    })),
  );
}

function personIn(event: JobEvent): Partial<Person> | undefined {
  if (event.type === 'UploadAccepted')
    return { userId: event.upload.userId, username: event.upload.uploader };
  if (event.type === 'RetryRequested') return event;
  return 'user' in event ? event.user : undefined;
}

function signed(
  { data }: Entry,
  person: Partial<Person> = {},
): Pick<JobEventView, 'username' | 'data'> {
  const { userId, username = null } = person;
  return {
    username,
    data: { ...data, ...(userId !== undefined && { user_id: userId }) },
  };
}

function entriesOf(
  event: JobEvent,
  nameOf: (id: number) => string,
  bundleEvents: BundleEvent[],
): Entry[] {
  const about = (id: number, words: string, data: Entry['data'] = {}): Entry => ({
    destination_id: id,
    summary: `${nameOf(id)}: ${words}`,
    data,
  });
  const username = personIn(event)?.username;
  const by = username === undefined ? '' : ` by ${username}`;
  switch (event.type) {
    case 'UploadAccepted': {
      const { filename, path, size, sha256, uploader } = event.upload;
      return [{ summary: `Uploaded by ${uploader}`, data: { filename, path, size, sha256 } }];
    }
    case 'EditAccepted': {
      const { fields, of } = event.edit;
      const names = Object.keys(fields).join(', ');
      return [{ summary: `Edited${by}${names && `: ${names}`}`, data: { fields, job_id: of } }];
    }
    case 'EditsKept':
      return Object.keys(event.edits).length > 0
        ? [{ summary: `Kept the edits of ${Object.keys(event.edits).join(', ')}` }]
        : [];
    case 'MemoAttached':
      return [{ summary: 'Voice memo found' }];
    case 'ReviewRequired':
      return [{ summary: 'Waiting for review' }];
    case 'JobReleased':
      return [{ summary: `Released${by}` }];
    case 'MetadataExtracted':
      return [{ summary: 'Metadata read', data: { ...event.reading } }];
    case 'JobRouted': {
      const { routes, warnings, bundleRevision } = event;
      const summary =
        routes.length > 0
          ? `Routed to ${routes.map((route) => route.destinationName).join(', ')}`
          : 'No rule matched';
      return [
        {
          summary,
          data: {
            routes: routes.map(routeView),
            warnings,
            rules: rulesAt(bundleEvents, bundleRevision),
          },
        },
      ];
    }
    case 'DeliveriesAdded': {
      const words = event.user
        ? `sent by hand${by}`
        : 'sent again, as another version reached it late';
      return event.routes.map((route) =>
        about(route.destinationId, words, { ...routeView(route) }),
      );
    }
    case 'JobFailed':
      return [{ summary: `Could not be routed: ${event.error}`, data: { error: event.error } }];
    case 'CopyPrepared': {
      const { changes, warnings } = event;
      // A copy may differ from the upload only by what every destination gets.
      const words =
        changes.length > 0
          ? `rewrote ${changes.map(({ field }) => field).join(', ')}`
          : 'nothing to rewrite';
      return event.destinationIds.map((id) => about(id, words, { changes, warnings }));
    }
    case 'DeliveryAttemptFailed':
      return [
        about(event.destinationId, `attempt failed: ${event.error}`, {
          error: event.error,
          next_attempt_at: event.nextAttemptAt,
        }),
      ];
    case 'PictureDelivered':
      return [
        about(event.destinationId, `delivered as ${event.remotePath}`, {
          remote_path: event.remotePath,
          ...(event.correctionPrefix && { correction_prefix: event.correctionPrefix }),
        }),
      ];
    case 'DeliveryScheduled': {
      const words = event.until ? `under embargo until ${event.until}` : 'the embargo is over';
      return [about(event.destinationId, words, { next_attempt_at: event.until })];
    }
    case 'DeliverySkipped': {
      const words =
        event.status === 'duplicate'
          ? 'not sent, as it has this file already'
          : 'not sent, as a correction replaces it';
      return [about(event.destinationId, words, { status: event.status, job_id: event.becauseOf })];
    }
    case 'DeliveryHeld':
      return [
        about(event.destinationId, `held: ${event.reason}`, {
          reason: event.reason,
          ...(event.unmet && unmetView(event.unmet)),
        }),
      ];
    case 'DeliveryFailed':
      return [about(event.destinationId, `failed: ${event.error}`, { error: event.error })];
    case 'DeliveryCancelled': {
      const words =
        by && event.cause === 'by_user' ? `cancelled${by}` : `cancelled: ${event.reason}`;
      return [about(event.destinationId, words, { reason: event.reason })];
    }
    case 'DeliveryReopened':
      return [
        about(
          event.destinationId,
          event.by === 'reset' ? 'replayed from Temporal' : `retried${by}`,
        ),
      ];
    case 'DeliveryLeftInDoubt':
      return [
        about(
          event.destinationId,
          `not confirmed so far, but it may be there as ${event.remotePath}`,
          {
            remote_path: event.remotePath,
          },
        ),
      ];
    case 'DeliveryWoken':
      return [about(event.destinationId, 'retried without waiting')];
    case 'RetryRequested':
      return [{ summary: `Retry requested${by}`, data: { resend: event.resend } }];
    case 'RoutingCancelled':
      return [
        {
          summary: {
            replaced: 'Replaced while it was in review',
            discarded: `Discarded${by}`,
            unrouted: `Cancelled${by} before it was routed`,
          }[event.cause ?? 'unrouted'],
        },
      ];
    case 'JobStopped':
      return [{ summary: `Cancelled${by}` }];
    case 'JobWithdrawn': {
      const { reason } = event;
      return [
        { summary: `Withdrawn${by}${reason === null ? '' : `: ${reason}`}`, data: { reason } },
      ];
    }
    case 'JobRestored':
      return [{ summary: `Restored${by}` }];
    case 'TroubleDismissed':
      return [{ summary: `Dismissed from the summary${by}`, data: { trouble: event.trouble } }];
    case 'OriginalRemoved':
      return [{ summary: 'Original removed, as its time to be kept was over' }];
    case 'JobReplaced':
    case 'WorkflowEnded':
      return [];
  }
}

function routeView({
  destinationId,
  destinationName,
  matchedBy,
  transforms,
  heldBecause,
}: Route): object {
  return {
    destination_id: destinationId,
    destination_name: destinationName,
    matched_by: matchedBy,
    transforms,
    held_because: heldBecause ?? null,
  };
}

function rulesAt(bundleEvents: BundleEvent[], revision: number): RulesDocument | undefined {
  return bundleEvents
    .slice(0, revision + 1)
    .map((event) =>
      event.type === 'BundleCreated'
        ? event.settings.rules
        : event.type === 'BundleUpdated'
          ? event.changes.rules
          : undefined,
    )
    .findLast((rules) => rules !== undefined);
}
