import { USUAL_PORTS, type LoginValues } from './login-values';

type Protocol = LoginValues['destination_type'];

/** `ftpes` is FileZilla's word for explicit TLS. */
const SCHEMES = new Map<string, Protocol>([
  ['ftp', 'ftp'],
  ['ftps', 'ftps'],
  ['ftpes', 'ftps'],
  ['sftp', 'sftp'],
]);

const SCHEME = /^([a-z]+):\/\//i;
const SERVER = String.raw`(?:\[(?<ipv6>[\da-f:.]+)\]|(?<name>[^\s/:@[\]]+))(?::(?<port>\d+))?(?<path>/.*)?`;
const ADDRESS = new RegExp(`^(?:(?<login>[^/]*)@)?${SERVER}$`, 'i');
/** Passwords are often pasted with a slash that should have been escaped. */
const WITH_SLASH_IN_PASSWORD = new RegExp(`^(?<login>[^/]*:.*)@${SERVER}$`, 'i');

/** A percent sign that begins no escape is itself. */
function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function protocolOf(scheme: Protocol | undefined, port: string | undefined): Protocol | undefined {
  if (port === USUAL_PORTS.ftps_implicit && scheme !== 'sftp') return 'ftps_implicit';
  return scheme ?? (port === USUAL_PORTS.sftp ? 'sftp' : undefined);
}

/** `/~/in` is `in` below the folder that the login lands in. */
function folderOf(path: string): string {
  return unescaped(path.replace(/;type=[aid]$/i, ''))
    .replace(/^\/+/, '/')
    .replace(/^\/~(\/|$)/, '')
    .replace(/\/+$/, '');
}

/**
 * The fields that an address such as `ftp://user:password@host:21/folder` names, and no others.
 * What cannot be read stays whole in `host`, for the API to accept or refuse.
 */
export function fieldsOfAddress(typed: string): Partial<LoginValues & { remote_path: string }> {
  const text = typed.trim();
  const schemeName = SCHEME.exec(text)?.[1]?.toLowerCase();
  const scheme = SCHEMES.get(schemeName ?? '');
  const rest = text.replace(SCHEME, '');
  const parts = (ADDRESS.exec(rest) ?? WITH_SLASH_IN_PASSWORD.exec(rest))?.groups;
  if (!parts || (schemeName && !scheme)) return { host: text };

  const { login = '', ipv6, name, port, path = '' } = parts;
  const [username, ...password] = login.split(':');
  const protocol = protocolOf(scheme, port);
  const folder = folderOf(path);
  return {
    host: ipv6 ?? name,
    ...(protocol && { destination_type: protocol, port: USUAL_PORTS[protocol] }),
    ...(port && { port }),
    ...(username && { username: unescaped(username) }),
    ...(password.length > 0 && { password: unescaped(password.join(':')) }),
    ...(folder && { remote_path: folder }),
  };
}
