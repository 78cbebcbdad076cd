import { rmSync } from 'node:fs';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { pruneHomes } from '../../../src/ingest/prune-homes';
import { ingestServers } from '../../support/ingest-server';
import { sha256 } from '../../support/jpeg-bytes';

const start = ingestServers();
const DAY_MS = 86_400_000;
const ALL = ['cut.jpg', 'future.jpg', 'past.jpg', 'raw.CR3', 'whole.part'];

test.each([
  [6, Infinity, ALL],
  [8, Infinity, ALL.slice(1)],
  [2, 3, ALL],
  [4, 3, []],
  [0.5, 0, ['cut.jpg', 'raw.CR3', 'whole.part']],
])('after %d days, with a retention of %d, a home holds %j', async (days, retention, left) => {
  const picture = await drawPicture();
  const server = await start();
  const client = await server.logIn();
  await client.send('MKD bundle_1/DCIM');
  await client.send('CWD bundle_1/DCIM');
  for (const name of ['future.jpg', 'past.jpg', 'whole.part']) await client.upload(name, picture);
  await client.upload('cut.jpg', picture.subarray(0, 900));
  await client.upload('raw.CR3', Buffer.from('raw data'));
  await client.send('MFMT 20990101000000 future.jpg');
  await client.send('MFMT 20010101000000 past.jpg');

  const { signal } = new AbortController();
  await pruneHomes(
    server.dataDir,
    Date.now() + days * DAY_MS,
    { allMs: retention * DAY_MS, unsentMs: Infinity },
    signal,
  );
  expect(await client.lines('NLST')).toEqual(left);
  expect(server.services.originalHashes()).toEqual(Array(2).fill(sha256(picture)));
});

test("with a retention for unsent jobs alone, a picture goes when its job's original has", async () => {
  const picture = await drawPicture();
  const server = await start();
  const client = await server.logIn();
  await client.send('CWD bundle_1');
  for (const name of ['sent.jpg', 'unsent.jpg']) await client.upload(name, picture);
  await client.upload('cut.jpg', picture.subarray(0, 900));
  rmSync(server.services.jobs[1].original);
  const retention = { allMs: Infinity, unsentMs: DAY_MS };
  await pruneHomes(
    server.dataDir,
    Date.now() + 2 * DAY_MS,
    retention,
    new AbortController().signal,
  );
  expect(await client.lines('NLST')).toEqual(['cut.jpg', 'sent.jpg']);
});
