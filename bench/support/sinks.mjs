import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { DISTANT_HOST } from './delaying-proxy.mjs';
import { until } from './stage.mjs';

const ACCOUNT = { username: 'agency', password: 'agency-secret' };
const CREDIT = ' (Photo by Ann Lee)';

/** The five agencies. Two want a caption of their own: `transforms` for us, `shell` for the script. */
export const WISHES = [
  {
    transforms: [{ field: 'caption', operation: 'replace', find: CREDIT, replacement: '' }],
    shell: `\${caption%%"${CREDIT}"*}\${caption#*"${CREDIT}"}`,
    caption: (original) => original.replace(CREDIT, ''),
  },
  {
    transforms: [{ field: 'caption', operation: 'prefix', value: 'HEERENVEEN: ' }],
    shell: 'HEERENVEEN: $caption',
    caption: (original) => `HEERENVEEN: ${original}`,
  },
  {},
  {},
  {},
];

/** The agencies' servers, and a sixth for the bare copy, in a process of their own. They expect this picture's data, and with `onDisk` write it too. */
export async function startSinks(
  { defer, folder },
  first,
  roundTripMs = 0,
  { onDisk = false } = {},
) {
  const child = fork(
    new URL('./sink-process.mjs', import.meta.url),
    [WISHES.length + 1, roundTripMs, ...(onDisk ? [folder] : [])],
    { serialization: 'advanced' },
  );
  defer(() => child.kill());
  const [ports] = await once(child, 'message');
  const host = roundTripMs > 0 ? DISTANT_HOST : '127.0.0.1';
  const servers = ports.map((port) => ({ host, port, ...ACCOUNT }));
  let arrived = [];
  child.on('message', (file) => file.name && arrived.push(file));
  const connections = [];
  child.on('message', ({ connectedAt }) => connectedAt && connections.push(connectedAt));
  async function tell(message) {
    child.send(message);
    while ((await once(child, 'message'))[0] !== 'done');
  }
  const expect = (picture) => tell(picture.tail);
  await expect(first);

  return {
    pid: child.pid,
    expect,
    hangUp: () => tell('hang up'),
    /** How many connections to distant agencies were completed in this time. */
    handshakesBetween: (start, end) => connections.filter((at) => at > start && at < end).length,
    /** The environment in which a server pays a round trip for each of those. */
    slowHandshakes: {
      NODE_OPTIONS: `--require ${JSON.stringify(fileURLToPath(new URL('./slow-handshakes.cjs', import.meta.url)))}`,
      BENCH_DISTANT: JSON.stringify({ host, roundTripMs }),
    },
    servers,
    agencies: WISHES.map((wish, sink) => ({ ...servers[sink], ...wish })),
    destinations: WISHES.map(({ transforms }, sink) => ({
      name: `Agency ${sink + 1}`,
      ...servers[sink],
      transforms,
    })),

    /** Waits for these pictures, and gives the time at which the last was in place and a check of them all. */
    async arrivalOf(pictures, { isBareCopy = false } = {}) {
      const wishes = isBareCopy ? servers.map(() => ({})) : WISHES;
      const due = pictures.length * wishes.length;
      await until('the deliveries', () => arrived.length >= due, { timeoutMs: 600_000 });
      const files = arrived;
      arrived = [];
      return {
        at: files.reduce((last, { at }) => Math.max(last, at), 0),
        atOf: ({ name }) =>
          Math.max(...files.filter((file) => file.name === name).map(({ at }) => at)),
        verify: () => verify(files, pictures, wishes),
      };
    },
  };
}

function verify(files, pictures, wishes) {
  const byPlace = new Map(files.map((file) => [`${file.sink} ${file.name}`, file]));
  if (byPlace.size !== files.length) throw new Error('A picture arrived twice');
  for (const picture of pictures) {
    wishes.forEach(({ caption = picture.isEdited ? (same) => same : undefined }, sink) => {
      const file = byPlace.get(`${sink} ${picture.name}`);
      // A new caption is in IIM and in XMP.
      const isRight = caption
        ? file?.head.toString().split(caption(picture.caption)).length === 3
        : file?.head.equals(picture.head);
      if (!isRight || !file.hasTail)
        throw new Error(`${picture.name} is missing or wrong at server ${sink + 1}`);
    });
  }
}
