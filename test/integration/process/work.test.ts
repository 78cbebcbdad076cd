import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { sharedServer } from '../../support/imagebundle';
import { pictureStudio } from '../../support/pictures';
import { scratchFolders } from '../../support/scratch';
import { scriptedAgencies } from '../../support/scripted-agencies';
import { waitFor } from '../../support/wait';

const file = join(scratchFolders()(), 'work.json');
// With the usual timings, as the tests' quick sweeps would be counted too.
const server = sharedServer({ TEST_TIMINGS: null });
server.env = {
  NODE_OPTIONS: `--require ${JSON.stringify(resolve('bench/support/count-work.cjs'))}`,
  WORK_FILE: file,
};
const { open, bundleFor } = scriptedAgencies();
const { picture } = pictureStudio();

async function totals() {
  rmSync(file, { force: true });
  server.run.child.kill('SIGUSR2');
  await waitFor(() => existsSync(file));
  return JSON.parse(readFileSync(file, 'utf8'));
}

test('a picture with two rewrites and five destinations costs no more than it must', async () => {
  const bundle = await bundleFor(
    server.admin,
    await Promise.all([1, 2, 3, 4, 5].map(() => open())),
  );
  const credit = (value) => [{ field: 'credit', operation: 'set', value }];
  await bundle.sendTo(bundle.ids, { [bundle.ids[0]]: credit('A'), [bundle.ids[1]]: credit('B') });
  const finished = () => server.run.stderr.split('Job finished').length - 1;
  const rows = [];
  for (let number = 1; number <= 12; number++) {
    const [bytes, before] = [await picture(), await totals()];
    await server.upload(`${bundle.folder}/${number}.jpg`, bytes);
    await waitFor(() => finished() === number);
    const after = await totals();
    rows.push((what) => after[what] - (before[what] ?? 0));
  }
  // The least, as whatever else the server does meanwhile is counted with it.
  const least = (what) => Math.min(...rows.map((row) => row(what)));
  expect(least('events')).toBe(17);
  // Up to five deliveries share a commit, as they happen to end together. The other three are fixed.
  expect(least('synced commits')).toBeLessThanOrEqual(8);
  expect(least('appends')).toBeLessThanOrEqual(14);
  // One is for the FTP login, which a camera does not repeat for each picture.
  expect(least('stream reads')).toBeLessThanOrEqual(25 + 1);
  expect(least('file syncs')).toBeLessThanOrEqual(3);
});
