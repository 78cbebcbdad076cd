import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pino from 'pino';
import { createCourier } from '../../src/delivery/courier';
import { scratchFolders } from './scratch';
import { startScriptedFtp } from './scripted-ftp';

export const ACCOUNT = { username: 'desk', password: 'open-sesame' };

/** Pauses that a test would only sit out. No server here is distant, however loaded the machine. */
const QUICK = {
  loginPausesMs: [0, 0, 0],
  renamePausesMs: [10, 10],
  lookAgainMs: 50,
  distantMs: Infinity,
};

/** Call at the top of a test file. What it makes, or is given to `keep`, is closed after each test. */
export function courierBench() {
  const folder = scratchFolders();
  const open = [];
  const keep = (closable) => (open.push(closable), closable);
  afterEach(async () => {
    for (const closable of open.splice(0).reverse()) await closable.close();
  });

  /** A courier aimed at a server on loopback. `changes` override the endpoint for one call. */
  function courierTo({ port }, settings = {}, timing = {}) {
    const logged = [];
    const log = pino({ level: 'trace' }, { write: (line) => logged.push(line) });
    const courier = keep(createCourier({ log, timing: { ...QUICK, ...timing } }));
    const endpoint = {
      type: 'ftp',
      host: '127.0.0.1',
      port,
      ...ACCOUNT,
      remotePath: '',
      maxConnections: 2,
      tempName: true,
      mayBePrivate: true,
      charset: 'utf8',
      oldAlgorithms: false,
      askedAt: 0,
      ...settings,
    };
    return {
      logged,
      close: () => courier.close(),
      test: (changes = {}) => courier.test({ ...endpoint, ...changes }),
      prepare: (changes = {}) => courier.prepare({ ...endpoint, ...changes }),
      send: (outgoing, changes = {}, signal = new AbortController().signal) =>
        courier.send({ ...endpoint, ...changes }, outgoing, signal),
    };
  }

  function parcel(remoteName, size = 20_000) {
    const bytes = randomBytes(size);
    const path = join(folder(), 'copy');
    writeFileSync(path, bytes);
    return { content: { path }, remoteName, bytes };
  }

  const parcels = (count) => Array.from({ length: count }, (_, index) => parcel(`P${index}.jpg`));

  /** The FTP test double with these quirks, and a courier aimed at it. */
  async function scripted(quirks = {}, settings = {}, timing = {}) {
    const server = keep(await startScriptedFtp(quirks));
    const has = (path, { bytes }) => server.files.get(path)?.equals(bytes) ?? false;
    return { server, has, courier: courierTo(server, settings, timing) };
  }

  return { scripted, folder, keep, courierTo, parcel, parcels };
}
