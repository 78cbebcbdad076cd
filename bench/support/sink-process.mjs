// FTP servers that take little CPU, so that a benchmark measures the sender. They
// compare each file's picture data as it comes, and report its header once it has its real name.
import { once } from 'node:events';
import { closeSync, openSync, rmSync, writeSync } from 'node:fs';
import { createServer, Socket } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as pause } from 'node:timers/promises';
import { delayingProxy } from './delaying-proxy.mjs';
import { clockMs } from './figures.mjs';

const HOST = '127.0.0.1';
const scratch = Buffer.alloc(1024 * 1024);
const PLAIN_REPLIES = {
  USER: '331 Password?',
  PASS: '230 Welcome',
  TYPE: '200 Binary',
  PWD: '257 "/"',
  CWD: '250 There',
};

/** The picture data that every file must end with. */
let tail;
const sessions = new Set();
const [count, roundTripMs, folder] = process.argv.slice(2);
let files = 0;

/** With a folder each file is written there, and taken away once it is whole, as by an agency's import. */
function newFile() {
  if (!folder) return undefined;
  const path = join(folder, `received-${++files}`);
  const descriptor = openSync(path, 'w');
  return {
    write: (bytes) => writeSync(descriptor, bytes),
    end: () => (closeSync(descriptor), rmSync(path)),
  };
}

/** Node reads into a buffer of ours only on a socket that we construct. */
function receive(accepted) {
  let head = Buffer.alloc(0);
  let [matched, isIntact] = [undefined, true];
  const file = newFile();
  const callback = (length) => {
    let bytes = scratch.subarray(0, length);
    file?.write(bytes);
    if (matched === undefined) {
      head = Buffer.concat([head, bytes]);
      const end = head.indexOf(tail.subarray(0, 64));
      if (end < 0) return;
      [head, bytes, matched] = [Buffer.from(head.subarray(0, end)), head.subarray(end), 0];
    }
    isIntact &&= bytes.equals(tail.subarray(matched, (matched += bytes.length)));
  };
  const socket = new Socket({ handle: accepted._handle, onread: { buffer: scratch, callback } });
  return new Promise((resolve) =>
    socket
      .on('end', () =>
        resolve({ head, size: socket.bytesRead, hasTail: isIntact && matched === tail.length }),
      )
      .on('error', () => resolve(undefined))
      .on('close', () => file?.end())
      .resume(),
  );
}

async function serve(control, sink) {
  const reply = (line) => control.write(`${line}\r\n`);
  const data = createServer({ pauseOnConnect: true });
  await once(data.listen(0, HOST), 'listening');
  control.on('error', () => undefined).on('close', () => (data.close(), sessions.delete(control)));
  sessions.add(control);
  const parts = new Map();
  const place = (name, file) =>
    name.endsWith('.jpg')
      ? process.send({ sink, name, at: clockMs(), ...file })
      : parts.set(name, file);
  let incoming, renamed, isCurl;

  const commands = {
    EPSV() {
      incoming = once(data.removeAllListeners('connection'), 'connection');
      return `229 Passive (|||${data.address().port}|)`;
    },
    async STOR(name) {
      reply('150 Go on');
      const file = await receive((await incoming)[0]);
      if (file) place(name, file);
      return file ? '226 Stored' : '426 Broken off';
    },
    SIZE: (name) => (parts.has(name) ? `213 ${parts.get(name).size}` : '550 No such file'),
    RNFR: (name) => (parts.has((renamed = name)) ? '350 To?' : '550 No such file'),
    RNTO(name) {
      if (!parts.has(renamed)) return '503 RNFR first';
      place(name, parts.get(renamed));
      parts.delete(renamed);
      return '250 Renamed';
    },
    QUIT: () => '221 Bye',
  };
  reply('220 Sink');
  try {
    for await (const line of createInterface({ input: control, crlfDelay: Infinity })) {
      const [verb, argument] = line.split(' ');
      if (verb === 'USER') isCurl = argument === 'curl';
      // curl 7.88 stalls for 200 ms or more when these are answered before it has begun to wait.
      if (isCurl && ['EPSV', 'QUIT'].includes(verb)) await pause(2);
      reply(PLAIN_REPLIES[verb] ?? (await commands[verb]?.(argument)) ?? '502 Not here');
    }
  } catch {
    control.destroy();
  }
}

async function open(sink, roundTripMs) {
  const server = createServer({ noDelay: true }, (control) => serve(control, sink));
  await once(server.listen(0, HOST), 'listening');
  const { port } = server.address();
  const onConnection = () => process.send({ connectedAt: clockMs() });
  return roundTripMs > 0 ? delayingProxy(port, roundTripMs, onConnection) : port;
}

process.on('message', (message) => {
  if (message === 'hang up') sessions.forEach((each) => each.end());
  else tail = message;
  process.send('done');
});
process.on('disconnect', () => process.exit());
process.send(
  await Promise.all(
    Array.from({ length: Number(count) }, (_, sink) => open(sink, Number(roundTripMs))),
  ),
);
