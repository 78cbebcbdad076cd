import type { ConnectionSettings } from './events';
import type { ConnectionView } from './schemas';

export function connectionOf(settings: ConnectionSettings): ConnectionSettings {
  const { type, host, port, username, sealedPassword, sealedPrivateKey, fingerprint } = settings;
  const { addressSetByAdmin, maxConnections, charset, oldAlgorithms } = settings;
  return {
    ...{ type, host, port, username, sealedPassword, sealedPrivateKey, fingerprint },
    ...{ addressSetByAdmin, maxConnections, charset, oldAlgorithms },
  };
}

/** Trust on first use, unless a key is on record or the address has changed since it was dialled. */
export function mayPinHostKey(
  settings: ConnectionSettings,
  dialled: Pick<ConnectionSettings, 'host' | 'port'>,
): boolean {
  return (
    settings.fingerprint === null &&
    settings.host === dialled.host &&
    settings.port === dialled.port
  );
}

/** A read model may know that there is a secret, but never holds it, even sealed. */
export function withoutSecrets<Settings extends ConnectionSettings>(settings: Settings): Settings {
  const blank = (sealed: string | null) => (sealed === null ? null : '');
  return {
    ...settings,
    sealedPassword: blank(settings.sealedPassword),
    sealedPrivateKey: blank(settings.sealedPrivateKey),
  };
}

export function connectionView(settings: ConnectionSettings): ConnectionView {
  return {
    destination_type: settings.type,
    host: settings.host,
    port: settings.port,
    username: settings.username,
    has_password: settings.sealedPassword !== null,
    has_private_key: settings.sealedPrivateKey !== null,
    fingerprint: settings.fingerprint,
    max_connections: settings.maxConnections,
    charset: settings.charset,
    old_algorithms: settings.oldAlgorithms,
  };
}
