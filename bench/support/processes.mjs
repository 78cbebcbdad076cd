import { readdirSync, readFileSync } from 'node:fs';

const SAMPLE_MS = 100;
const MS_PER_TICK = 10;

/** Undefined for a process that has ended. Linux only. */
function read(pid, file) {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'utf8');
  } catch {
    return undefined;
  }
}

const statOf = (pid) => read(pid, 'stat')?.split(') ').at(-1).split(' ') ?? [];

/** The server's processes by kind. Its children are Temporal, ExifTool and, while there is work for it, the resizer. */
export async function processesOf(imageBundle) {
  const { server, temporal } = await imageBundle.pids();
  const children = readdirSync('/proc')
    .map(Number)
    .filter((pid) => pid && pid !== temporal && Number(statOf(pid)[1]) === server);
  const resizer = children.filter((pid) => read(pid, 'cmdline')?.includes('encode.process'));
  return {
    ImageBundle: [server],
    Temporal: [temporal],
    ExifTool: children.filter((pid) => !resizer.includes(pid)),
    ...(resizer.length > 0 && { Resizer: resizer }),
  };
}

function sumByKind(processes, figureOf) {
  return Object.fromEntries(
    Object.entries(processes).map(([kind, pids]) => [
      kind,
      pids.reduce((sum, pid) => sum + (figureOf(pid) || 0), 0),
    ]),
  );
}

/** The CPU time so far, in ms. */
export function cpuOf(processes) {
  return sumByKind(processes, (pid) => {
    const [user, system] = statOf(pid).slice(11, 13).map(Number);
    return (user + system) * MS_PER_TICK;
  });
}

/** Resident memory in MB of a million bytes. Pages that processes share count for each. */
export function memoryOf(processes) {
  const kinds = sumByKind(processes, (pid) =>
    Math.round(/VmRSS:\s*(\d+)/.exec(read(pid, 'status'))?.[1] * 0.001024),
  );
  return { ...kinds, total: Object.values(kinds).reduce((sum, each) => sum + each) };
}

/** The sample with the highest total while `work` ran. */
export async function peakMemoryDuring(processes, work) {
  let peak = memoryOf(processes);
  const sampling = setInterval(() => {
    const sample = memoryOf(processes);
    if (sample.total > peak.total) peak = sample;
  }, SAMPLE_MS);
  await work().finally(() => clearInterval(sampling));
  return peak;
}
