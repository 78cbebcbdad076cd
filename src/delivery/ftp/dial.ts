import { Client } from 'basic-ftp';
import { onAbort, untilAborted } from '../../common/abort';
import { messageOf, systemCodeOf } from '../../common/errors';
import { dialHost } from '../addresses';
import { KEEP_ALIVE_MS, type Connection, type Dial } from '../connection';
import type { Timing } from '../timing';
import type { DeliveryStep, Endpoint } from '../types';
import { classify } from './classify';
import { ControlChannel } from './control-channel';
import { DataChannel, type ServerHabits } from './data-channel';
import type { Welcome } from './folders';
import { FtpConnection } from './session';
import { certificateFailure, tlsOptions } from './tls';

export function ftpDialler(timing: Timing): Dial {
  const servers = new Map<string, ServerHabits>();
  return (endpoint, signal) =>
    dialHost(endpoint, signal, (address) => {
      const server = `${address} ${endpoint.port}`;
      const habits = servers.get(server) ?? { passiveMode: 'EPSV', takesTwoCommands: true };
      servers.set(server, habits);
      const client = newClient(timing.stallMs);
      const open = async (): Promise<Connection> => {
        const control = new ControlChannel(client, endpoint.charset);
        const welcome = await logIn(control, address, endpoint, signal);
        const channel = new DataChannel(client, address, habits, timing.dataPortMs, endpoint);
        return new FtpConnection(control, channel, welcome, {
          secret: endpoint.password,
          habits,
          timing,
        });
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

async function logIn(
  control: ControlChannel,
  address: string,
  endpoint: Endpoint,
  signal: AbortSignal,
): Promise<Welcome> {
  const { client } = control;
  const { charset, type, host, port, username, password } = endpoint;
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
    const setCharset = `OPTS UTF8 ${charset === 'utf8' ? 'ON' : 'OFF'}`;
    if (/\P{ASCII}/u.test(username + password)) await control.ask(setCharset);
    await client
      .login(control.encode(username), control.encode(password))
      .catch((error: unknown) => {
        throw control.decoded(error);
      });
    const knowsCharset = (await control.ask(setCharset)).code < 300 || charset !== 'utf8';
    await control.demand('TYPE I');
    if (type !== 'ftp') {
      step = 'TLS';
      await control.ask('PBSZ 0');
      await control.demand('PROT P');
      step = 'login';
    }
    const { message } = await control.ask('PWD');
    const home = /^257[^"]*"(\/(?:[^"\p{Cc}\uFFFD]|"")*)"/u
      .exec(message)?.[1]
      ?.replaceAll('""', '"');
    return { home, knowsCharset };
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
