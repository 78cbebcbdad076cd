import { once } from 'node:events';
import { createServer } from 'node:net';
import { Server, utils } from 'ssh2';
import { ACCOUNT } from './courier';

const [OK, NO_SUCH_FILE, PERMISSION_DENIED] = [0, 2, 3];

/**
 * A test double: an SFTP server on loopback, with every folder but /missing, in memory. It takes only
 * keyboard-interactive logins. `quirks.onWrite` is given the function that answers a write.
 */
export async function startScriptedSftp(quirks = {}) {
  const sockets = new Set();
  const hostKeys = [utils.generateKeyPairSync('ecdsa', { bits: 256 }).private];
  const ssh = new Server({ hostKeys }, (client) => {
    client.on('error', () => undefined).on('authentication', authenticate);
    client.on('session', (accept) => accept().on('sftp', (open) => serve(open())));
  });
  const server = createServer((socket) => (sockets.add(socket), ssh.injectSocket(socket)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const files = new Map();
  /** The method of every login request, and every answer to a prompt. */
  const heard = [];

  function authenticate(login) {
    heard.push(login.method);
    const reject = () => login.reject(['keyboard-interactive']);
    if (login.method !== 'keyboard-interactive') return reject();
    login.prompt([{ prompt: 'Password:', echo: false }], ([answer]) => {
      heard.push(answer);
      return answer === ACCOUNT.password ? login.accept() : reject();
    });
  }

  function serve(sftp) {
    sftp.on('REALPATH', (id) => sftp.name(id, [{ filename: '/' }]));
    sftp.on('OPEN', (id, path) => {
      if (path.startsWith('/missing/')) return sftp.status(id, NO_SUCH_FILE);
      files.set(path, []);
      sftp.handle(id, Buffer.from(path));
    });
    sftp.on('WRITE', (id, handle, _offset, data) => {
      files.get(String(handle)).push(Buffer.from(data));
      const answer = (status = OK, words = '') => sftp.status(id, status, words);
      (quirks.onWrite ?? answer.bind(null, OK, ''))(answer);
    });
    // Like a drop box, it shows no folder and makes none.
    sftp.on('STAT', (id) => sftp.status(id, NO_SUCH_FILE));
    sftp.on('MKDIR', (id) => sftp.status(id, quirks.mkdirStatus ?? PERMISSION_DENIED));
    sftp.on('CLOSE', (id) => sftp.status(id, OK));
    sftp.on('RENAME', (id, from, to) => {
      files.set(to, files.get(from));
      sftp.status(id, files.delete(from) ? OK : NO_SUCH_FILE);
    });
  }

  const hangUp = () => sockets.forEach((socket) => socket.destroy());
  return {
    port: server.address().port,
    quirks,
    heard,
    hangUp,
    connections: () => sockets.size,
    has: (path, { bytes }) => Buffer.concat(files.get(path) ?? []).equals(bytes),
    close: () => new Promise((resolve) => (server.close(resolve), hangUp())),
  };
}
