import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { pino } from 'pino';
import { eventAsJson, readLog } from '../../../src/cli/maintenance/log-copy';
import { Originals } from '../../../src/files/originals';
import { eventLogPath } from '../../../src/server/stores';
import { encodeEvent } from '../../../src/stores/event-encoding';
import { openSqliteEventStore } from '../../../src/stores/sqlite/event-store';
import { scratchFolders } from '../../support/scratch';

export const KEY = 'the-key-of-this-installation';
export const log = pino({ level: 'silent' });

/** `onAdvance` is told the step's name, and may throw to interrupt it. */
export function watcher(onAdvance = (step) => step) {
  let current;
  const warnings = [];
  return {
    warnings,
    step: (name) => (current = name),
    advance: () => onAdvance(current),
    warn: (message) => warnings.push(message),
  };
}

export const interruptAt = (name) =>
  watcher((step) => {
    if (step === name) throw new Error('Interrupted');
  });

export async function contentsOf(store) {
  const lines = [];
  for await (const event of readLog(store)) lines.push(eventAsJson(event));
  return lines;
}

/** Call at the top of a test file. Data folders with an embedded log and originals, but no server. */
export function installations() {
  const stores = [];
  afterAll(() => Promise.all(stores.map((store) => store.close())));
  const newFolder = scratchFolders();

  function open(dataDir = newFolder()) {
    const events = openSqliteEventStore(eventLogPath(dataDir));
    stores.push(events);
    async function addJob() {
      const jobId = randomUUID();
      const bytes = randomBytes(2000);
      const path = new Originals(dataDir).pathOf(jobId);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, bytes);
      const sha256 = createHash('sha256').update(bytes).digest('hex');
      const upload = {
        bundleId: 1,
        userId: 1,
        uploader: 'admin',
        filename: 'Łódź\u2028\n.jpg',
        size: bytes.length,
        sha256,
        imageDigest: sha256,
      };
      const accepted = { type: 'UploadAccepted', at: new Date().toISOString(), jobId, upload };
      await events.append(`job-${jobId}`, -1, [encodeEvent(accepted, randomUUID())]);
      return { path, bytes, name: path.slice(dataDir.length + 1) };
    }
    return { dataDir, events, key: KEY, addJob };
  }

  async function withJobs(count) {
    const installation = open();
    const jobs = await Promise.all(Array.from({ length: count }, installation.addJob));
    return { ...installation, jobs };
  }

  return { newFolder, open, withJobs };
}
