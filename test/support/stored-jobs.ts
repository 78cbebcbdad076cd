import { v7 as timeOrderedId } from 'uuid';

// For writing a log by hand, as a crash between two steps leaves it.

export const at = '2026-02-14T18:00:00.000Z';
export const upload = (more = {}, time = at) => ({
  type: 'UploadAccepted',
  at: time,
  upload: { bundleId: 1, filename: 'a.jpg', imageDigest: 'image', ...more },
});
const isUpload = (event) => 'upload' in event;
export const delivered = (destinationId) => ({
  type: 'PictureDelivered',
  destinationId,
  delayMs: 1,
});
export const failed = (destinationId) => ({ type: 'DeliveryFailed', destinationId, error: '530' });
export const held = (destinationId) => ({
  type: 'DeliveryHeld',
  destinationId,
  reason: 'No caption',
});
export const retrying = (destinationId) => ({
  type: 'DeliveryAttemptFailed',
  destinationId,
  error: '421',
});

/** A job routed to each destination that `events` name. Its workflow has ended, unless one is retrying. */
export async function addJob({ streams }, ...events) {
  const jobId = timeOrderedId({ msecs: Date.parse(at) });
  const routes = events
    .filter(({ destinationId }) => destinationId)
    .map(({ destinationId }) => ({ destinationId, transforms: [] }));
  const isOpen = events.some(({ type }) => type === 'DeliveryAttemptFailed');
  await streams.jobs.execute(jobId, () =>
    [
      events.find(isUpload) ?? upload(),
      { type: 'JobRouted', routes, warnings: [] },
      ...events.filter((event) => !isUpload(event)),
      ...(isOpen ? [] : [{ type: 'WorkflowEnded' }]),
    ].map((event) => ({ at, ...event, jobId })),
  );
  return jobId;
}

/** A bundle with destinations of these ids. */
export async function addBundle({ streams }, destinationIds, settings = {}) {
  const bundleId = await streams.ids.next('bundle', at);
  await streams.bundles.execute(bundleId, () =>
    [
      {
        type: 'BundleCreated',
        settings: { ownerId: 1, memberIds: [], editorIds: [], ...settings },
      },
      ...destinationIds.map((destinationId) => ({
        type: 'DestinationCreated',
        destinationId,
        settings: { enabled: true, maxConnections: 2 },
      })),
    ].map((event) => ({ ...event, at, bundleId })),
  );
  return bundleId;
}

export const changeDestination = ({ streams }, type, destinationId, changes?) =>
  streams.bundles.execute(1, () => [{ type, at, bundleId: 1, destinationId, changes }]);
