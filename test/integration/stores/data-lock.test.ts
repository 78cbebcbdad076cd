import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lockDataDir } from '../../../src/server/data-lock';
import { childScripts } from '../../support/child-script';
import { scratchFolders } from '../../support/scratch';

const newFolder = scratchFolders();
const startScript = childScripts();

const lockElsewhere = (dir) =>
  startScript(`
    try {
      require('./src/server/data-lock').lockDataDir(${JSON.stringify(dir)});
      console.log('locked');
    } catch (error) {
      console.log(error.name + ': ' + error.message);
    }`);

test("another process's lock holds while it lives, and not after kill -9", async () => {
  const dir = join(newFolder(), 'new');
  const holder = lockElsewhere(dir);
  expect(await holder.line(0)).toBe('locked');
  expect(() => lockDataDir(dir)).toThrow(`The data folder ${dir} is in use`);
  await holder.kill();
  lockDataDir(dir).release();
});

test('a refused attempt in the same process does not undo the lock; releasing does', async () => {
  const dir = newFolder();
  const lock = lockDataDir(dir);
  expect(() => lockDataDir(dir)).toThrow('is in use');
  expect(await lockElsewhere(dir).line(0)).toMatch(/^StartupError: .*IMAGEBUNDLE_DATA_DIR/);
  lock.release();
  lock.release();
  expect(await lockElsewhere(dir).line(0)).toBe('locked');
});

test('a folder that cannot be made is named', () => {
  const file = join(newFolder(), 'file');
  writeFileSync(file, '');
  expect(() => lockDataDir(file)).toThrow(`Cannot lock the data folder ${file}`);
});
