import { LRUCache } from 'lru-cache';
import type { ServerHostKeyAlgorithm, SFTPWrapper, VerifyCallback } from 'ssh2';
import { onAbort } from '../../common/abort';
import { messageOf } from '../../common/errors';
import { dialHost, Unreachable } from '../addresses';
import { Crowded, KEEP_ALIVE_MS, type Connection, type Dial } from '../connection';
import { DeliveryError, type DeliveryStep, type Endpoint } from '../types';
import { failure, failureMessage, networkFault, quote, saysCrowded } from '../wording';
import { checkHostKey, HOST_KEY_ALGORITHMS, WrongHostKey } from './host-key';
import { readPrivateKey, type KeyReading } from './keys';
import { loadSsh2 } from './library';
import { Link } from './link';
import { Login } from './login';
import { SftpConnection } from './session';

export function sftpDialler({ stallMs }: { stallMs: number }): Dial {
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
      withEachHostKey((algorithms) => {
        signal.throwIfAborted();
        const link = new Link(new Client(), stallMs);
        const open = (): Promise<Connection> =>
          logIn(link, address, endpoint, new Login(endpoint, key), algorithms);
        return onAbort(signal, () => link.cut(), open);
      }),
    );
  };
}

/** A server has a key of each type and shows one at a time. The pin may be for any of them. */
async function withEachHostKey(
  open: (algorithms: ServerHostKeyAlgorithm[]) => Promise<Connection>,
  algorithms = [...HOST_KEY_ALGORITHMS],
): Promise<Connection> {
  try {
    return await open(algorithms);
  } catch (error) {
    if (!(error instanceof WrongHostKey)) throw error;
    const others = algorithms.filter((algorithm) => !error.comesWith(algorithm));
    if (others.length === 0 || others.length === algorithms.length) throw error;
    return withEachHostKey(open, others).catch((later: unknown) => {
      const noOtherKey =
        later instanceof DeliveryError && later.step === 'connect' && !later.retryable;
      throw noOtherKey ? error : later;
    });
  }
}

async function logIn(
  link: Link,
  address: string,
  endpoint: Endpoint,
  login: Login,
  serverHostKey: ServerHostKeyAlgorithm[],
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
        algorithms: { serverHostKey },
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
    return new SftpConnection(link, sftp, home.startsWith('/') ? home : '.', password);
  } catch (error) {
    link.cut();
    if (error instanceof DeliveryError) throw error;
    if (/authentication methods failed/.test(messageOf(error))) {
      throw failure('login', quote(login.refusal, ''), false);
    }
    throw classify(quote(networkFault(error), password), step, `${address} port ${port}`);
  }
}

function classify(words: string, step: DeliveryStep, server: string): DeliveryError {
  if (saysCrowded(words)) return new Crowded(step, failureMessage(step, words));
  const lasting = /no matching|Unable to start subsystem|too many authentication/i.test(words);
  if (lasting || step !== 'connect') return failure(step, words, !lasting);
  return new Unreachable(failureMessage(step, `${server}: ${words}`));
}
