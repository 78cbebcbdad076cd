import { EventStoreDBClient } from '@eventstore/db-client';
import { parseConnectionString } from '@eventstore/db-client/dist/Client/parseConnectionString';
import { messageOf, StartupError } from '../../common/errors';
import { STREAM_CATEGORIES } from '../event-store';

export interface EventStoreUrl {
  /** What the client is given. */
  connectionString: string;
  /** Comes before each of our stream names on the server; may be empty. */
  streamPrefix: string;
}

/** The client prints the whole URL, password included, when it meets any other option. */
const CLIENT_OPTIONS = [
  'tls',
  'tlsCAFile',
  'userCertFile',
  'userKeyFile',
  'connectionName',
  'maxDiscoverAttempts',
  'discoveryInterval',
  'gossipTimeout',
  'nodePreference',
  'keepAliveInterval',
  'keepAliveTimeout',
];
/** KurrentDB is EventStoreDB's later name. Its protocol is the same, but the client knows only the old scheme. */
const KURRENT_SCHEME = /^(kurrentdb|kurrent|kdb)(?=(\+discover)?:\/\/)/i;
const EXPECTED =
  'expected kurrentdb:// or esdb://, then [USER:PASSWORD@]HOST:PORT[?tls=false], with the password percent-encoded';

/** No message quotes the URL: in a malformed one, any part may be the password. */
const refuse = (reason: string): StartupError =>
  new StartupError(`IMAGEBUNDLE_EVENTSTORE_URL is not valid: ${reason}`);

export function parseEventStoreUrl(url: string): EventStoreUrl {
  const [address = '', ...query] = url.trim().replace(KURRENT_SCHEME, 'esdb').split(/[?&]/);
  let streamPrefix = '';
  const options: string[] = [];
  for (const option of query.filter(Boolean)) {
    const key = option.replace(/=.*/, '').toLowerCase();
    if (key === 'streamprefix') streamPrefix = prefixNamed(option.slice(key.length + 1));
    else if (CLIENT_OPTIONS.some((known) => known.toLowerCase() === key)) options.push(option);
    else throw refuse(`${EXPECTED}; the options are streamPrefix, ${CLIENT_OPTIONS.join(', ')}`);
  }
  const connectionString = options.length > 0 ? `${address}?${options.join('&')}` : address;
  checkWithClient(connectionString);
  return { connectionString, streamPrefix };
}

function prefixNamed(name: string): string {
  if (!/^[\w-]{1,64}$/.test(name)) {
    throw refuse('streamPrefix must be 1 to 64 letters, digits, hyphens or underscores');
  }
  // An installation without a prefix would take such streams for its own.
  const category = STREAM_CATEGORIES.find((known) => name.startsWith(`${known}-`));
  if (category) throw refuse(`streamPrefix must not start with "${category}-"`);
  return `${name}.`;
}

function checkWithClient(connectionString: string): void {
  if (!namesHosts(connectionString)) throw refuse(EXPECTED);
  try {
    EventStoreDBClient.connectionString(connectionString);
  } catch (error) {
    // Once the URL parses, what fails is a certificate file or an option's range.
    throw refuse(messageOf(error));
  }
}

function namesHosts(connectionString: string): boolean {
  try {
    return parseConnectionString(connectionString).hosts.every(
      ({ address, port }) => /^[\w.-]+$/.test(address) && port > 0 && port < 65536,
    );
  } catch {
    return false;
  }
}
