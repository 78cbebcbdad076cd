import { connectionView } from './connection';
import type { Destination, Gallery } from './decider';
import { BLANKS } from './keys';
import type { DestinationView } from './schemas';

export function destinationView(
  destination: Destination,
  urlOf: (gallery: Gallery) => string,
): DestinationView {
  return {
    id: destination.id,
    bundle_id: destination.bundleId,
    name: destination.name,
    ...BLANKS,
    ...{ has_password: false, has_private_key: false, gallery_url: null },
    destination_type: destination.type,
    ...keysOfItsType(destination, urlOf),
    max_connections: destination.maxConnections,
    enabled: destination.enabled,
    on_name_clash: destination.onNameClash,
    filename_template: destination.filenameTemplate,
    correction_prefix: destination.correctionPrefix,
    requirements: destination.requirements,
    image: destination.image,
    not_before: destination.notBefore,
    delay_minutes: destination.delayMinutes,
    retry_hours: destination.retryHours,
    created_at: destination.createdAt,
    updated_at: destination.updatedAt,
  };
}

function keysOfItsType(
  destination: Destination,
  urlOf: (gallery: Gallery) => string,
): Partial<DestinationView> {
  switch (destination.type) {
    case 'gallery':
      return { expires_at: destination.expiresAt, gallery_url: urlOf(destination) };
    case 'mail':
      return { to: destination.to, subject: destination.subject };
    case 'rclone':
      return { remote: destination.remote, remote_path: destination.remotePath };
    default: {
      const {
        recipientId: recipient_id,
        remotePath: remote_path,
        tempName: temp_name,
      } = destination;
      return { ...connectionView(destination), recipient_id, remote_path, temp_name };
    }
  }
}
