import { createHash, randomUUID } from 'node:crypto';
import { eventLogPath } from '../../dist/src/server/stores.js';
import { openSqliteEventStore } from '../../dist/src/stores/sqlite/event-store.js';
import { STAND_INS } from './sample-jobs.mjs';

const JOBS_PER_COMMIT = 2000;
const JOB_GAP_MS = 30_000;

const FAILED_EVERY = 49;
const RARE_JOBS = 5;
const SYLLABLES = 'ka ri mo len sto ver an del bu ne vi sha tor gu pe lin os ja wen fi'.split(' ');

/** What to search for. `early` is in the oldest tenth of the captions, and in no other. */
export const WORDS = { common: 'skating', rare: 'Zwijndrecht', early: 'Heerenveen' };

/** Appends copies of the sample jobs, with new ids, names and times, until the log has `total`. */
export async function growLog(dataDir, { delivered, failed }, total) {
  const copiers = delivered.map(copierOf);
  const copyFailed = copierOf(failed);
  const count = total - delivered.length - 1;
  const log = openSqliteEventStore(eventLogPath(dataDir));
  try {
    const appends = [];
    for (let number = 0; number < count; number++) {
      const copy = number % FAILED_EVERY === 0 ? copyFailed : copiers[number % copiers.length];
      const words = {
        file: `DSC_${number}`,
        person: `${nameOf(number % 397)} ${nameOf(400 + (number % 1999))}`,
        city: cityOf(number, count),
      };
      for (const { stream, revision, events } of copy(words, (count - number) * JOB_GAP_MS))
        appends.push(log.append(stream, revision - 1, events));
      if (number % JOBS_PER_COMMIT === 0) await Promise.all(appends.splice(0));
    }
    await Promise.all(appends);
  } finally {
    await log.close();
  }
}

function cityOf(number, count) {
  if (number % Math.ceil(count / RARE_JOBS) === 0) return WORDS.rare;
  return number < count / 10 ? WORDS.early : nameOf(3000 + Math.floor(number / 500));
}

function nameOf(number) {
  return [...number.toString(SYLLABLES.length)]
    .map((digit) => SYLLABLES[parseInt(digit, SYLLABLES.length)])
    .join('');
}

/** Works on the events as text, so it knows nothing of their shapes. */
function copierOf(sample) {
  const runs = [];
  for (const { stream, revision, type, version, data } of sample) {
    if (runs.at(-1)?.stream !== stream) runs.push({ stream, revision, events: [] });
    runs.at(-1).events.push({ type, version, data });
  }
  const jobId = sample.find(({ stream }) => stream.startsWith('job-')).stream.slice('job-'.length);
  const time = String.raw`\d{4}-\d\d-\d\dT[\d:.]{12}Z`;
  const variable = [jobId, '[0-9a-f]{32,64}', time, ...Object.values(STAND_INS)].join('|');
  // What varies is at the odd places.
  const parts = JSON.stringify(runs).split(new RegExp(`(${variable})`, 'i'));

  return (words, ageMs) => {
    const known = new Map([[jobId, randomUUID()]]);
    for (const [name, word] of Object.entries(STAND_INS))
      known.set(word, words[name]).set(word.toLowerCase(), words[name].toLowerCase());
    const invent = (old) =>
      old.endsWith('Z')
        ? new Date(Date.parse(old) - ageMs).toISOString()
        : createHash('sha256').update(old).update(words.file).digest('hex').slice(0, old.length);
    const fresh = (old) => known.get(old) ?? known.set(old, invent(old)).get(old);
    const copy = JSON.parse(parts.map((part, place) => (place % 2 ? fresh(part) : part)).join(''));
    for (const { events } of copy) for (const event of events) event.id = randomUUID();
    return copy;
  };
}
