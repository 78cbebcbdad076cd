import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { agencyPool } from '../../support/agencies';
import { pictureStudio } from '../../support/pictures';
import { server } from './server';

const { bundleWith } = agencyPool();
const { picture } = pictureStudio();
const remove = (name) =>
  rmSync(join(server.settings.DATA_DIR, name), { recursive: true, force: true });

test.each([
  ['kill -9, which Temporal survives', () => server.stop('SIGKILL')],
  [
    "a stop and the loss of Temporal's file and the read models",
    async () => {
      expect(await server.stop()).toBe(0);
      ['temporal', 'read-models.db', 'read-models.db-wal'].forEach(remove);
    },
  ],
])('an unfinished job goes on after %s', async (_name, interrupt) => {
  const bundle = await bundleWith(server.admin, 2);
  const [late, prompt] = bundle.agencies;
  await late.stop();
  const bytes = await picture();
  await server.upload(`${bundle.folder}/a.jpg`, bytes);
  await server.admin.jobWhen(bundle.id, 'delivered');
  // As an agency does; a second copy would now show.
  rmSync(join(prompt.folder, 'uploads/a.jpg'));

  await interrupt();
  await late.start();
  await server.start();

  const [job] = await server.admin.settledJobs(bundle.id, 1);
  expect(job.status).toBe('completed');
  expect(late.read('a.jpg').equals(bytes)).toBe(true);
  expect(prompt.files()).toEqual([]);
  expect(server.run.stdout).not.toContain('First start');
});
