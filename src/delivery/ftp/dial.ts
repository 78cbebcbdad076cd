import { Client } from 'basic-ftp';
import { onAbort, untilAborted } from '../../common/abort';
import { messageOf, systemCodeOf } from '../../common/errors';
import { dialHost } from '../addresses';
import { KEEP_ALIVE_MS, type Connection, type Dial } from '../connection';
import type { DeliveryStep, Endpoint } from '../types';
import { classify } from './classify';
import { DataChannel, type ServerHabits } from './data-channel';
import { FtpConnection } from './session';
import { certificateFailure, tlsOptions } from './tls';

interface Timing {
  stallMs: number;
  dataPortMs: number;
}

export function ftpDialler(timing: Timing): Dial {
  const servers = new Map<string, ServerHabits>();
  return (endpoint, signal) =>
    dialHost(endpoint, signal, (address) => {
      const server = `${address} ${endpoint.port}`;
      const habits = servers.get(server) ?? { passiveMode: 'EPSV' };
      servers.set(server, habits);
      const client = newClient(timing.stallMs);
      const open = async (): Promise<Connection> => {
        const home = await logIn(client, address, endpoint, signal);
        const channel = new DataChannel(client, address, habits, timing.dataPortMs, endpoint);
        return new FtpConnection(client, channel, home, endpoint.password);
      };
      return onAbort(signal, () => client.close(), open);
    });
}

function newClient(stallMs: number): Client {
  const client = new Client(stallMs);
  const closeWithError = client.ftp.closeWithError.bind(client.ftp);
  // basic-ftp tells errors from replies with `instanceof Error`. In a VM context, such as Jest's,
  // Node's socket errors fail that check, and a reset would pass for a good reply.
  client.ftp.closeWithError = (error) =>
    closeWithError(Object.assign(new Error(messageOf(error)), { code: systemCodeOf(error) }));
  return client;
}

/** Gives the folder that the login lands in, if the server names it in a form we can build on. */
async function logIn(
  client: Client,
  address: string,
  endpoint: Endpoint,
  signal: AbortSignal,
): Promise<string | undefined> {
  const { type, host, port, username, password } = endpoint;
  let step: DeliveryStep = 'connect';
  try {
    const greeting =
      type === 'ftps_implicit'
        ? client.connectImplicitTLS(address, port, tlsOptions(host, address))
        : client.connect(address, port);
    client.ftp.socket.setNoDelay(true).setKeepAlive(true, KEEP_ALIVE_MS);
    await greeting;
    if (type !== 'ftp') {
      step = 'TLS';
      if (type === 'ftps') await untilAborted(startTls(client, host, address), signal);
      const distrust = certificateFailure(client.ftp.socket, endpoint, 'control');
      if (distrust) throw distrust;
    }
    step = 'login';
    // Some servers need this before they read the credentials, and others accept it only after.
    if (/\P{ASCII}/u.test(username + password)) await client.sendIgnoringError('OPTS UTF8 ON');
    await client.login(username, password);
    await client.sendIgnoringError('OPTS UTF8 ON');
    await client.send('TYPE I');
    if (type !== 'ftp') {
      step = 'TLS';
      await client.sendIgnoringError('PBSZ 0');
      await client.send('PROT P');
      step = 'login';
    }
    const { message } = await client.sendIgnoringError('PWD');
    return /^257[^"]*"(\/(?:[^"\p{Cc}\uFFFD]|"")*)"/u.exec(message)?.[1]?.replaceAll('""', '"');
  } catch (error) {
    client.close();
    const doing = step === 'connect' ? `${address} port ${port}` : undefined;
    throw classify(error, { step, secret: password, doing });
  }
}

/** basic-ftp sets no time limit on the handshake. */
async function startTls(client: Client, host: string, address: string): Promise<void> {
  const stalled = new AbortController();
  const timer = setTimeout(() => stalled.abort(new Error('Timeout')), client.ftp.timeout).unref();
  try {
    await untilAborted(client.useTLS(tlsOptions(host, address)), stalled.signal);
  } finally {
    clearTimeout(timer);
  }
}
