import type { Destination } from './decider';
import type { DestinationView } from './schemas';

export function destinationView(destination: Destination): DestinationView {
  return {
    id: destination.id,
    bundle_id: destination.bundleId,
    name: destination.name,
    destination_type: destination.type,
    host: destination.host,
    port: destination.port,
    username: destination.username,
    has_password: destination.sealedPassword !== null,
    has_private_key: destination.sealedPrivateKey !== null,
    fingerprint: destination.fingerprint,
    enabled: destination.enabled,
    on_name_clash: destination.onNameClash,
    filename_template: destination.filenameTemplate,
    correction_prefix: destination.correctionPrefix,
    requirements: destination.requirements,
    remote_path: destination.remotePath,
    max_connections: destination.maxConnections,
    temp_name: destination.tempName,
    retry_hours: destination.retryHours,
    charset: destination.charset,
    old_algorithms: destination.oldAlgorithms,
    created_at: destination.createdAt,
    updated_at: destination.updatedAt,
  };
}
