import { once } from 'node:events';
import { createServer } from 'node:net';
import { posix } from 'node:path';
import { createInterface } from 'node:readline';

/** Ways in which the double departs from a good server. Change them at any time. */
export interface Quirks {
  /** The only password accepted. Any, if unset. */
  password?: string;
  /** The folder that a login lands in. */
  home?: string;
  /** Sent in place of the 220. Null is silence. */
  greeting?: string | null;
  /** Turns away further connections: with 421, with 530 after the password, or with no word. */
  limit?: { connections: number; by: 'greeting' | 'login' | 'hanging up' };
  /** Takes over a command: a string is the reply, null is silence, undefined is the usual. */
  answer?: (verb: string, argument: string) => string | null | undefined;
  /** Announced by PASV, as `127,0,0,9`. Nothing listens there. */
  pasvAddress?: string;
  /** Passive commands whose port refuses connections. */
  deadPorts?: string[];
  /** Awaited after the first bytes of each upload, which meanwhile is visible in `files`. */
  midUpload?: (path: string) => Promise<unknown> | undefined;
  /** Sent in place of the 226. Null is silence. */
  storedReply?: string | null;
  /** Awaited before that reply, as a server that scans the file would. */
  beforeStoredReply?: () => Promise<unknown> | undefined;
  /** Stores only so many bytes of an upload, as if something on the way had closed it early. */
  keepsBytes?: () => number | undefined;
  /** Hangs up in place of the reply to a command that it has carried out. */
  hangsUpAfter?: (verb: string) => boolean;
  /** Moves each file to `taken` the moment it is whole. */
  takesFiles?: boolean;
  /** Will neither store nor rename onto an existing file. */
  noOverwrite?: boolean;
}

/** A test double: a small FTP server on loopback that keeps its files in memory. */
export async function startScriptedFtp(quirks: Quirks = {}, port = 0) {
  const sockets = new Set();
  const sessions = new Set();
  const track = (socket) => {
    sockets.add(socket.setNoDelay(true));
    return socket.on('error', () => undefined).on('close', () => sockets.delete(socket));
  };
  const server = createServer((socket) => serve(double, track(socket), sessions, track));
  await once(server.listen(port, '127.0.0.1'), 'listening');

  const double = {
    port: server.address().port,
    quirks,
    /** Absolute path to bytes. */
    files: new Map(),
    folders: new Set(['/', quirks.home ?? '/']),
    taken: [],
    /** Each file that has been put in place under a JPEG's name, in order. */
    arrivals: [],
    /** Every command line received, in order. */
    commands: [],
    /** Control connections: all that were made, those open now, and the most open at once. */
    connections: { made: 0, open: 0, peak: 0 },
    names: () => [...double.files.keys()].sort(),
    verbs: () => double.commands.map((line) => line.split(' ')[0]),
    count: (verb) => double.verbs().filter((each) => each === verb).length,
    /** Ends every session, after a last reply if one is given. */
    hangUp(reply = undefined) {
      for (const socket of sessions) socket.end(reply && `${reply}\r\n`);
    },
    /** Says how many there were. */
    resetDataConnections: () =>
      [...sockets].filter((each) => !sessions.has(each)).map((each) => each.resetAndDestroy())
        .length,
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      for (const socket of sockets) socket.destroy();
      await closed;
    },
  };
  return double;
}

async function serve(double, socket, sessions, track) {
  const { quirks, connections } = double;
  const say = (reply) => reply !== null && socket.write(`${reply}\r\n`);
  connections.made += 1;
  const turnedAway = quirks.limit?.connections <= sessions.size ? quirks.limit.by : undefined;
  if (turnedAway === 'greeting') return socket.resume().end('421 Too many connections\r\n');
  if (turnedAway === 'hanging up') return socket.destroy();
  if (!turnedAway) sessions.add(socket);
  connections.open = sessions.size;
  connections.peak = Math.max(connections.peak, sessions.size);

  const session = { folder: quirks.home ?? '/', turnedAway, say, track };
  const lines = createInterface({ input: socket, crlfDelay: Infinity });
  const leave = () => {
    sessions.delete(socket);
    connections.open = sessions.size;
    session.listener?.close();
  };
  socket.on('end', leave).on('close', leave);
  const handlers = { ...sessionCommands(double, session), ...fileCommands(double, session) };
  lines.on('error', () => undefined);
  lines.on('line', async (line) => {
    double.commands.push(line);
    const [, verb, argument] = /^(\S*) *(.*)$/s.exec(line);
    const scripted = quirks.answer?.(verb, argument);
    if (scripted !== undefined) return say(scripted);
    const path = posix.resolve(session.folder, argument);
    const reply = handlers[verb] ? await handlers[verb](path, argument) : '502 Not implemented';
    if (quirks.hangsUpAfter?.(verb)) return socket.end();
    say(reply);
    if (verb === 'QUIT') socket.end();
  });
  say(quirks.greeting === undefined ? '220 Test double' : quirks.greeting);
}

function sessionCommands({ quirks, folders }, session) {
  async function passivePort(verb) {
    session.listener?.close();
    const listener = (session.listener = createServer({
      pauseOnConnect: true,
      allowHalfOpen: true,
    }));
    session.data = new Promise((resolve) =>
      listener.once('connection', (data) => {
        listener.close();
        resolve(session.track(data));
      }),
    );
    await once(listener.listen(0, '127.0.0.1'), 'listening');
    const { port } = listener.address();
    if (quirks.deadPorts?.includes(verb)) listener.close();
    return port;
  }
  return {
    USER: () => '331 Password, please',
    PASS(_path, password) {
      if (session.turnedAway) return '530 Sorry, the maximum number of clients is connected';
      return (quirks.password ?? password) === password ? '230 Welcome' : '530 Login incorrect.';
    },
    TYPE: () => '200 Binary',
    QUIT: () => '221 Goodbye',
    PWD: () => `257 "${session.folder.replaceAll('"', '""')}" is the current folder`,
    CWD(path) {
      if (!folders.has(path)) return '550 No such folder';
      session.folder = path;
      return '250 Changed';
    },
    MKD(path) {
      if (folders.has(path) || !folders.has(posix.dirname(path))) return '550 Cannot create';
      folders.add(path);
      return '257 Created';
    },
    EPSV: async () => `229 Extended passive (|||${await passivePort('EPSV')}|)`,
    async PASV() {
      const port = await passivePort('PASV');
      return `227 Passive (${quirks.pasvAddress ?? '127,0,0,1'},${port >> 8},${port & 255})`;
    },
  };
}

function fileCommands({ quirks, files, folders, taken, arrivals }, session) {
  async function receive(path) {
    const data = await session.data;
    session.say('150 Go ahead');
    const chunks = [];
    for await (const chunk of data.iterator({ destroyOnReturn: false })) {
      if (chunks.push(chunk) > 1) continue;
      files.set(path, chunk);
      await quirks.midUpload?.(path);
    }
    // Node can report a reset as a plain end, but a socket that was reset has no peer.
    const whole = data.remoteAddress !== undefined;
    data.end();
    return whole ? Buffer.concat(chunks).subarray(0, quirks.keepsBytes?.()) : undefined;
  }
  return {
    async STOR(path) {
      if (!folders.has(posix.dirname(path))) return '553 Could not create file';
      if (quirks.noOverwrite && files.has(path)) return '550 Overwrite permission denied';
      const bytes = await receive(path).catch(() => undefined);
      if (!bytes || quirks.takesFiles) files.delete(path);
      if (!bytes) return '426 Transfer cut';
      if (/\.jpg$/i.test(path)) arrivals.push({ path, bytes });
      if (quirks.takesFiles) taken.push({ path, bytes });
      else files.set(path, bytes);
      await quirks.beforeStoredReply?.();
      return quirks.storedReply === undefined ? '226 Stored' : quirks.storedReply;
    },
    RNFR(path) {
      session.renaming = path;
      return files.has(path) ? '350 To what?' : '550 No such file';
    },
    RNTO(path) {
      if (quirks.noOverwrite && files.has(path)) return '553 Rename failed';
      files.set(path, files.get(session.renaming));
      arrivals.push({ path, bytes: files.get(path) });
      files.delete(session.renaming);
      return '250 Renamed';
    },
    DELE: (path) => (files.delete(path) ? '250 Deleted' : '550 No such file'),
    SIZE: (path) => (files.has(path) ? `213 ${files.get(path).length}` : '550 No such file'),
  };
}

/** For `Quirks.answer`: gives each of these commands a fixed reply. */
export const answering = (replies) => (verb) => replies[verb];

/** For `Quirks.midUpload`: keeps uploads half done until `release`. `held` lists their paths. */
export function uploadGate() {
  const held = [];
  let release;
  const released = new Promise((resolve) => (release = resolve));
  return { held, release, midUpload: (path) => (held.push(path), released) };
}

/** For `Quirks.answer`: a reply to the commands that match, the first so many times. */
export const refusing =
  (pattern, reply, times = Infinity) =>
  (verb, argument) =>
    pattern.test(`${verb} ${argument}`) && times-- > 0 ? reply : undefined;

export const IN_USE =
  '550 The process cannot access the file because it is being used by another process.';
