import { randomUUID } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { eventLogPath } from '../../src/server/stores';
import { drawPicture } from '../../src/cli/demo/pictures';
import { openStreams } from '../../src/application/log/streams';
import { Originals } from '../../src/files/originals';
import { openSqliteEventStore } from '../../src/stores/sqlite/event-store';

const PEOPLE = ['Athlete One', 'Athlete Two', 'Zoë Müller'];

/**
 * Writes finished jobs straight into the log, MATCH_0001.JPG first, spread over the last hour.
 * Every 250th fails at its first destination.
 */
export async function appendPastJobs(dataDir, bundleId, destinations, count) {
  const store = openSqliteEventStore(eventLogPath(dataDir));
  const { jobs } = openStreams(store);
  const originals = new Originals(dataDir);
  const pictures = await Promise.all([1, 2, 3, 4, 5].map((seed) => drawPicture({ seed })));
  const now = Date.now();
  for (let number = 1; number <= count; number++) {
    const jobId = randomUUID();
    const start = now - 10_000 - ((count - number) * 3_300_000) / count;
    const at = (ms = 0) => new Date(start + ms).toISOString();
    const filename = `MATCH_${String(number).padStart(4, '0')}.JPG`;
    const person = PEOPLE[number % PEOPLE.length];
    const picture = pictures[number % pictures.length];
    const metadata = { filename, persons_shown: [person], caption: `${person} in the final` };
    const upload = {
      bundleId,
      userId: 1,
      uploader: 'admin',
      filename,
      path: `/${filename}`,
      address: '127.0.0.1',
      size: picture.length,
      sha256: jobId,
      imageDigest: jobId,
    };
    const routes = destinations.map(({ id, name }) => ({
      destinationId: id,
      destinationName: name,
      matchedBy: [{ path: 'rules[0]', description: 'every picture' }],
      transforms: [],
    }));
    const delayMs = 400 + ((number * 7) % 3000);
    const outcomes = destinations.map(({ id }, index) => ({
      at: at(delayMs),
      destinationId: id,
      ...(index === 0 && number % 250 === 0
        ? {
            type: 'DeliveryFailed',
            error: 'Transfer failed: 552 Quota exceeded',
            attempted: true,
            runId: 'past',
          }
        : { type: 'PictureDelivered', delayMs, remotePath: `/uploads/${filename}` }),
    }));
    const events = [
      { type: 'UploadAccepted', upload },
      {
        type: 'MetadataExtracted',
        reading: { metadata, unreadable: {}, warnings: [] },
        options: { legacyCharset: 'cp1252' },
      },
      { type: 'JobRouted', bundleRevision: 0, routes, warnings: [] },
      ...outcomes,
      { type: 'WorkflowEnded' },
    ];
    mkdirSync(dirname(originals.pathOf(jobId)), { recursive: true });
    writeFileSync(originals.pathOf(jobId), picture);
    await jobs.execute(jobId, () => events.map((event) => ({ jobId, at: at(), ...event })));
  }
  await store.close();
}
