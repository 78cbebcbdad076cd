import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { JobDetails } from '../../../src/application/jobs/details';
import { Originals } from '../../../src/files/originals';
import { scratchFolders } from '../../support/scratch';

const newFolder = scratchFolders();

test('an original is gone when it is missing, and not when its disk is at fault', async () => {
  const originals = new Originals(newFolder());
  const jobQueriesDouble = { stored: async () => ({ filename: 'a.jpg', originalId: 'job' }) };
  const details = new JobDetails(jobQueriesDouble, undefined, originals);
  const download = () => details.original({ id: 1, isAdmin: true }, 'job');
  await expect(download()).rejects.toMatchObject({ code: 'gone' });

  // Unlike a forbidden file, a link to itself fails for root too.
  const path = originals.pathOf('job');
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(path, path);
  await expect(download()).rejects.toMatchObject({
    code: 'unavailable',
    message: 'The original of job job cannot be read just now',
  });
});
