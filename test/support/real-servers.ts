import { spawn } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, chownSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { makeCertificate } from './certificates';
import { freePorts } from './ports';
import { NOBODY, RECIPES, SERVERS_FOLDER } from './real-server-recipes';
import { scratchFolders } from './scratch';
import { waitFor } from './wait';

const TCP_STATES = { established: '01', listening: '0A' };
const PASSIVE_PORTS = 40;

function obstacle() {
  const missing = Object.keys(RECIPES).filter(
    (name) => !existsSync(join(SERVERS_FOLDER, 'usr/sbin', name)),
  );
  if (missing.length > 0) return `${missing.join(', ')} missing; run test/interop/fetch-servers.sh`;
  return process.getuid() === 0 ? undefined : 'the servers must be started as root';
}

/** `describe`, where the real servers can run. Elsewhere a skip that says why, or in CI a failure. */
export function describeWithServers(title, body) {
  const why = obstacle();
  if (!why) return describe(title, body);
  if (process.env.CI === 'true') {
    return test(title, () => Promise.reject(new Error(`No real servers: ${why}`)));
  }
  process.stderr.write(`Skipped "${title}": ${why}\n`);
  describe.skip(title, body);
}

/** The peers of a port's sockets. Read from the kernel's table, since a probe would count against a server's limits. */
function socketsOn(port, state) {
  const suffix = `:${port.toString(16).toUpperCase().padStart(4, '0')}`;
  return readFileSync('/proc/net/tcp', 'utf8')
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, local, , found]) => local?.endsWith(suffix) && found === TCP_STATES[state])
    .map(([, , peer]) => peer);
}

/** Call at the top of a test file. Debian's servers as agencies on loopback, stopped after each test. */
export function realServers() {
  const stops = [];
  afterEach(() => Promise.all(stops.splice(0).map((stop) => stop())));
  const newFolder = scratchFolders();
  let made;
  const certificate = () => (made ??= makeCertificate(newFolder()));

  /** `config` is added to the server's own: lines of its file, or arguments for Pure-FTPd. */
  async function start(name, type, config = [], host = '127.0.0.1') {
    const folder = newFolder();
    const home = join(folder, 'home');
    const uploads = join(home, 'uploads');
    mkdirSync(uploads, { recursive: true });
    for (const each of [dirname(folder), folder]) chmodSync(each, 0o755);
    chownSync(uploads, NOBODY, NOBODY);
    const port = await freePorts(1 + PASSIVE_PORTS);
    const passive = [port + 1, port + PASSIVE_PORTS];
    const place = { folder, home, host, port, passive, type, config, ...certificate() };
    const { command, options, account, ...extras } = RECIPES[name](place);

    // In a group of its own, so that its sessions end with it. Pure-FTPd takes a piped input for a client.
    const child = spawn(command[0], command.slice(1), {
      ...options,
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (t) => (output += t));
    const ended = once(child, 'exit');
    const hasEnded = () => child.exitCode !== null || child.signalCode !== null;
    stops.push(() => (hasEnded() || process.kill(-child.pid, 'SIGKILL'), ended));
    await waitFor(() => hasEnded() || socketsOn(port, 'listening').length > 0, `${name} to listen`);
    if (hasEnded()) throw new Error(`${name} did not start: ${output}`);

    const fingerprint =
      extras.hostKeys?.[0] ?? new X509Certificate(certificate().cert).fingerprint256;
    return {
      ...extras,
      port,
      ports: [port, passive[1]],
      home,
      uploads,
      settings: { type, host, ...account, remotePath: 'uploads', fingerprint },
      output: () => output,
      sessions: () => socketsOn(port, 'established'),
      files: (below = '') => readdirSync(join(uploads, below)).sort(),
      has: (path, { bytes }) => readFileSync(join(uploads, path)).equals(bytes),
    };
  }

  return { start, certificate };
}
