import { LRUCache } from 'lru-cache';
import type { SFTPWrapper, VerifyCallback } from 'ssh2';
import { onAbort } from '../../common/abort';
import { messageOf } from '../../common/errors';
import { dialHost, Unreachable } from '../addresses';
import { Crowded, KEEP_ALIVE_MS, LoginRefused, type Connection, type Dial } from '../connection';
import type { Timing } from '../timing';
import { DeliveryError, type DeliveryStep, type Endpoint } from '../types';
import { failure, failureMessage, networkFault, quote, saysCrowded } from '../wording';
import { algorithmsToOffer, type Offer } from './algorithms';
import { checkHostKey, WrongHostKey } from './host-key';
import { readPrivateKey, type KeyReading } from './keys';
import { loadSsh2 } from './library';
import { Link } from './link';
import { Login } from './login';
import { SftpConnection } from './session';

export function sftpDialler(timing: Timing): Dial {
  // Opening an encrypted key is slow by design.
  const keys = new LRUCache<string, Promise<KeyReading>>({ max: 100 });
  const keyOf = ({ privateKey, password }: Endpoint): Promise<KeyReading> | undefined => {
    if (privateKey === undefined) return undefined;
    const id = JSON.stringify([privateKey, password]);
    const reading = keys.get(id) ?? readPrivateKey(privateKey, password);
    keys.set(id, reading);
    return reading;
  };

  return async (endpoint, signal) => {
    const { Client } = await loadSsh2();
    const key = await keyOf(endpoint);
    if (key && 'problem' in key) throw failure('login', `the private key ${key.problem}`, false);
    return dialHost(endpoint, signal, (address) =>
      withEachHostKey(algorithmsToOffer(endpoint.oldAlgorithms), (algorithms) => {
        signal.throwIfAborted();
        const link = new Link(new Client(), timing.stallMs);
        const open = (): Promise<Connection> =>
          logIn(link, address, endpoint, new Login(endpoint, key), { algorithms, timing });
        return onAbort(signal, () => link.cut(), open);
      }),
    );
  };
}

/** A server has a key of each type and shows one at a time. The pin may be for any of them. */
async function withEachHostKey(
  algorithms: Offer,
  open: (algorithms: Offer) => Promise<Connection>,
): Promise<Connection> {
  try {
    return await open(algorithms);
  } catch (error) {
    if (!(error instanceof WrongHostKey)) throw error;
    const { serverHostKey } = algorithms;
    const others = serverHostKey.filter((algorithm) => !error.comesWith(algorithm));
    if (others.length === 0 || others.length === serverHostKey.length) throw error;
    return withEachHostKey({ ...algorithms, serverHostKey: others }, open).catch(
      (later: unknown) => {
        const noOtherKey =
          later instanceof DeliveryError && later.step === 'connect' && !later.retryable;
        throw noOtherKey ? error : later;
      },
    );
  }
}

async function logIn(
  link: Link,
  address: string,
  endpoint: Endpoint,
  login: Login,
  { algorithms, timing }: { algorithms: Offer; timing: Timing },
): Promise<Connection> {
  const { client, socket } = link;
  const { port, username, password } = endpoint;
  let step: DeliveryStep = 'connect';
  let hostKey: Buffer | undefined;
  // ssh2 sends no credentials until this has answered. It asks again at each change of keys.
  const hostVerifier = (key: Buffer, verified: VerifyCallback): void => {
    if (hostKey) {
      verified(hostKey.equals(key));
      return;
    }
    hostKey = Buffer.from(key);
    checkHostKey(endpoint, hostKey)
      .then(() => link.closed || verified(true))
      .catch((error: unknown) => link.cut(error as Error));
  };
  try {
    await link.request((reply) => socket.connect(port, address, reply));
    socket.setNoDelay(true).setKeepAlive(true, KEEP_ALIVE_MS);
    await link.request((reply) => {
      client.once('handshake', () => (step = 'login')).once('ready', reply);
      client.connect({
        sock: socket,
        username,
        hostVerifier,
        authHandler: login.next,
        algorithms,
        readyTimeout: 0,
      });
    });
    const sftp = await link.request<SFTPWrapper>((reply) => client.sftp(reply));
    sftp.on('error', (error: Error) => link.cut(error)).on('end', () => link.cut());
    const home = await link
      .request<string>((reply) => sftp.realpath('.', reply))
      .catch((error: unknown) => {
        if (link.closed) throw error;
        return '.';
      });
    // ssh2 reads the reply as UTF-8, whatever it is.
    const isUsable = home.startsWith('/') && !home.includes('\uFFFD');
    const { charset } = endpoint;
    return new SftpConnection(link, sftp, isUsable ? home : '.', {
      secret: password,
      charset,
      timing,
    });
  } catch (error) {
    link.cut();
    if (error instanceof DeliveryError) throw error;
    if (/authentication methods failed/.test(messageOf(error))) {
      throw new LoginRefused(failureMessage('login', quote(login.refusal, '')));
    }
    const words = quote(networkFault(error), password);
    if (/no matching/i.test(words) && !endpoint.oldAlgorithms)
      throw failure(step, `${words}. For an old server, turn on old_algorithms`, false);
    throw classify(words, step, `${address} port ${port}`);
  }
}

function classify(words: string, step: DeliveryStep, server: string): DeliveryError {
  if (saysCrowded(words)) return new Crowded(step, failureMessage(step, words));
  if (/too many authentication/i.test(words)) return new LoginRefused(failureMessage(step, words));
  const lasting = /no matching|Unable to start subsystem/i.test(words);
  if (lasting || step !== 'connect') return failure(step, words, !lasting);
  return new Unreachable(failureMessage(step, `${server}: ${words}`));
}
