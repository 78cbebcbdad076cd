import { connectionView } from './connection';
import type { Destination } from './decider';
import type { DestinationView } from './schemas';

export function destinationView(destination: Destination): DestinationView {
  return {
    id: destination.id,
    bundle_id: destination.bundleId,
    name: destination.name,
    recipient_id: destination.recipientId,
    ...connectionView(destination),
    enabled: destination.enabled,
    on_name_clash: destination.onNameClash,
    filename_template: destination.filenameTemplate,
    correction_prefix: destination.correctionPrefix,
    requirements: destination.requirements,
    remote_path: destination.remotePath,
    temp_name: destination.tempName,
    retry_hours: destination.retryHours,
    created_at: destination.createdAt,
    updated_at: destination.updatedAt,
  };
}
