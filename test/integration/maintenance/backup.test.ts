import { createHash, randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { v7 as timeOrderedId } from 'uuid';
import { readSettings } from '../../../src/server/settings';
import { writeBackup } from '../../../src/cli/maintenance/backup';
import { restoreBackup } from '../../../src/cli/maintenance/restore';
import { refuseHalfCopiedLog } from '../../../src/cli/maintenance/unfinished';
import { Vault } from '../../../src/secrets/vault';
import { contentsOf, installations, interruptAt, KEY, log, watcher } from './installation';

const { newFolder, open, withJobs } = installations();
const settingsFor = (dataDir, more = {}) =>
  readSettings({ IMAGEBUNDLE_DATA_DIR: dataDir, ...more });
const restore = (backup, dataDir, progress = watcher(), more = {}) =>
  restoreBackup(backup, settingsFor(dataDir, more), log, progress);
const edit = (path, change) => fs.writeFileSync(path, change(fs.readFileSync(path, 'utf8')));

async function backupOf(source, progress = watcher()) {
  const backup = join(newFolder(), 'backup');
  return { backup, summary: await writeBackup(source, backup, progress) };
}

test('events, originals, memos, key and certificate come back, in private files, and nothing else does', async () => {
  const source = await withJobs(3);
  for (const folder of ['tls', 'homes', 'staging', 'copies', 'temporal']) {
    fs.mkdirSync(join(source.dataDir, folder));
    fs.writeFileSync(join(source.dataDir, folder, 'file'), folder);
  }
  const memo = `memos/${timeOrderedId()}`;
  fs.mkdirSync(join(source.dataDir, 'memos'));
  fs.writeFileSync(join(source.dataDir, memo), 'Number ten');
  const { backup } = await backupOf(source);
  const dataDir = join(newFolder(), 'data');

  expect(await restore(backup, dataDir)).toMatchObject({ events: 3, unfinishedJobs: 3 });

  // SQLite's own companions, which go once the garbage collector has let go of the files.
  const names = fs.readdirSync(dataDir).filter((name) => !/-(wal|shm)$/.test(name));
  expect(names.sort().join(' ')).toBe(
    'events.db lock memos originals read-models.db secret.key tls',
  );
  for (const root of [backup, dataDir]) {
    for (const name of ['.', ...fs.readdirSync(root, { recursive: true })])
      expect([name, fs.statSync(join(root, name)).mode & 0o077]).toEqual([name, 0]);
  }
  expect(await contentsOf(open(dataDir).events)).toEqual(await contentsOf(source.events));
  for (const { name, bytes } of source.jobs)
    expect(fs.readFileSync(join(dataDir, name))).toEqual(bytes);
  expect(fs.readFileSync(join(dataDir, 'secret.key'), 'utf8')).toBe(`${KEY}\n`);
  expect(fs.readFileSync(join(dataDir, 'tls/file'), 'utf8')).toBe('tls');
  expect(fs.readFileSync(join(dataDir, memo), 'utf8')).toBe('Number ten');
});

test('uploads during a backup are left out whole', async () => {
  const source = await withJobs(2);
  const busy = {
    head: () => source.events.head(),
    readAll: (from) => source.addJob().then(() => source.events.readAll(from, 3)),
  };
  const { summary } = await backupOf({ ...source, events: busy });
  expect(summary).toEqual({ events: 2, originals: 2, gone: 0 });
});

test('a missing original, a changed one and a wrong key are told, and the backup is still good', async () => {
  const source = await withJobs(3);
  fs.rmSync(source.jobs[0].path);
  fs.appendFileSync(source.jobs[1].path, 'x');
  const changes = { sealedPassword: new Vault('another-key-altogether').seal('secret') };
  const data = { at: '2026-01-01T00:00:00Z', bundleId: 1, destinationId: 1, changes };
  await source.events.append('bundle-1', -1, [
    { id: randomUUID(), type: 'DestinationUpdated', version: 1, data },
  ]);
  const progress = watcher();

  const { backup, summary } = await backupOf(source, progress);

  expect(summary).toEqual({ events: 4, originals: 2, gone: 1 });
  expect(progress.warnings).toEqual([
    expect.stringContaining('does not open the destination passwords'),
    expect.stringContaining(`${source.jobs[1].path} has changed`),
  ]);
  const dataDir = newFolder();
  await restore(backup, dataDir);
  expect(source.jobs.map(({ name }) => fs.existsSync(join(dataDir, name)))).toEqual([
    false,
    true,
    true,
  ]);
});

test('a backup overwrites nothing, and one that fails leaves nothing', async () => {
  const source = await withJobs(1);
  const target = newFolder();
  await expect(writeBackup(source, target, interruptAt('Saving originals'))).rejects.toThrow(
    'Interrupted',
  );
  expect(fs.readdirSync(target)).toEqual([]);

  await writeBackup(source, target, watcher());
  await expect(writeBackup(source, target, watcher())).rejects.toThrow('is not empty');
  expect(await restore(target, newFolder())).toMatchObject({ events: 1 });
});

describe('damage is named before anything is restored', () => {
  const cut = (path) => fs.truncateSync(path, 20);
  const replace = (from, to) => (path) => edit(path, (text) => text.replace(from, to));
  test.each([
    ['events.jsonl', cut, 'events.jsonl is cut (20 of'],
    ['events.jsonl', replace('admin', 'admiN'), 'events.jsonl does not match its checksum'],
    ['an original', cut, '.jpg is cut (20 of 2000 bytes)'],
    ['an original', fs.rmSync, '.jpg is missing'],
    ['secret.key', fs.rmSync, 'secret.key is missing'],
    ['files.jsonl', cut, 'files.jsonl is cut'],
    ['manifest.json', cut, 'manifest.json is cut or altered'],
    ['manifest.json', fs.rmSync, 'is incomplete'],
    ['manifest.json', replace('"events": 1', '"events": 2'), 'counts 2 events, not 1'],
    ['manifest.json', replace('"version": 1', '"version": 2'), 'has format 2'],
  ])('%s: %#', async (file, damage, message) => {
    const source = await withJobs(1);
    const { backup } = await backupOf(source);
    damage(join(backup, file === 'an original' ? source.jobs[0].name : file));
    const dataDir = newFolder();
    await expect(restore(backup, dataDir)).rejects.toThrow(message);
    expect(fs.readdirSync(dataDir)).toEqual([]);
  });

  test('an index that names a file outside the backup', async () => {
    const { backup } = await backupOf(await withJobs(1));
    edit(join(backup, 'files.jsonl'), (text) => text.replace('originals/', 'originals/../../'));
    const bytes = fs.readFileSync(join(backup, 'files.jsonl'));
    const index = { size: bytes.length, sha256: createHash('sha256').update(bytes).digest('hex') };
    edit(join(backup, 'manifest.json'), (text) => JSON.stringify({ ...JSON.parse(text), index }));
    await expect(restore(backup, newFolder())).rejects.toThrow('names no file of a backup');
  });
});

test('an interrupted restore keeps servers and other backups out, and can be repeated', async () => {
  const source = await withJobs(1);
  const ids = Array.from({ length: 250 }, (_, index) => [`ids-${index % 2}`, (index >> 1) - 1]);
  await Promise.all(
    ids.map(([stream, revision]) =>
      source.events.append(stream, revision, [
        { id: randomUUID(), type: 'IdAllocated', version: 1, data: {} },
      ]),
    ),
  );
  const { backup } = await backupOf(source);
  const other = await backupOf(await withJobs(1));
  const dataDir = newFolder();

  for (const step of ['Copying files', 'Copying events']) {
    await expect(restore(backup, dataDir, interruptAt(step))).rejects.toThrow('Interrupted');
    await expect(refuseHalfCopiedLog(settingsFor(dataDir))).rejects.toThrow('has not finished');
  }
  expect(await contentsOf(open(dataDir).events)).toHaveLength(100);
  await expect(restore(other.backup, dataDir)).rejects.toThrow('restore of another backup');
  await restore(backup, dataDir);

  expect(await contentsOf(open(dataDir).events)).toEqual(await contentsOf(source.events));
  await expect(refuseHalfCopiedLog(settingsFor(dataDir))).resolves.toBeUndefined();
  await expect(restore(backup, dataDir)).rejects.toThrow('is not empty');
});

test("a key in the settings must be the backup's, and is not written to the folder", async () => {
  const { backup } = await backupOf(await withJobs(1));
  const dataDir = newFolder();
  const withKey = (key) => restore(backup, dataDir, watcher(), { IMAGEBUNDLE_SECRET_KEY: key });
  await expect(withKey('a-newly-generated-key')).rejects.toThrow("is not the backup's key");
  await withKey(KEY);
  expect(fs.readdirSync(dataDir)).not.toContain('secret.key');
});
