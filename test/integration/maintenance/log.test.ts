import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { jobsModel } from '../../../projections/folds/jobs';
import { readSettings } from '../../../src/server/settings';
import { AppError } from '../../../src/common/errors';
import { writeBackup } from '../../../src/cli/maintenance/backup';
import { migrateLog } from '../../../src/cli/maintenance/migrate';
import { rebuildReadModels } from '../../../src/cli/maintenance/rebuild';
import { refuseHalfCopiedLog } from '../../../src/cli/maintenance/unfinished';
import { openEventStoreDb } from '../../../src/stores/eventstoredb/event-store';
import { openMongoDocumentStore } from '../../../src/stores/mongodb/document-store';
import { openSqliteDocumentStore } from '../../../src/stores/sqlite/document-store';
import { startEventStore } from '../../support/eventstore';
import { runCommand } from '../../support/imagebundle';
import { describeWithMongod, startMongod } from '../../support/mongod';
import { contentsOf, installations, interruptAt, log, watcher } from './installation';

const opened = [];
afterEach(() => Promise.all(opened.splice(0).map((store) => store.close())));
const { newFolder, withJobs } = installations();
const eventOf = (data = {}, version = 1) => ({
  id: randomUUID(),
  type: 'IdAllocated',
  version,
  data,
});

describe('into EventStoreDB', () => {
  let server, target;
  beforeEach(async () => {
    server = await startEventStore();
    target = openEventStoreDb(server.url, log);
  });
  afterEach(async () => {
    await target.close();
    await server.stop();
  });
  const migrate = (from, progress = watcher()) =>
    migrateLog({ ...from, source: from.events, target }, progress);
  const settingsFor = (dataDir) =>
    readSettings({ IMAGEBUNDLE_DATA_DIR: dataDir, IMAGEBUNDLE_EVENTSTORE_URL: server.url });

  test('an interrupted migration keeps servers off the target, and resumes', async () => {
    const from = await withJobs(5);
    await expect(migrate(from, interruptAt('Copying events'))).rejects.toThrow('Interrupted');
    await expect(refuseHalfCopiedLog(settingsFor(from.dataDir))).rejects.toThrow('not finished');

    expect(await migrate(from)).toEqual({ events: 5, alreadyThere: 1 });
    expect(await migrate(from)).toEqual({ events: 5, alreadyThere: 5 });
    expect(await contentsOf(target)).toEqual(await contentsOf(from.events));
    await expect(refuseHalfCopiedLog(settingsFor(from.dataDir))).resolves.toBeUndefined();
  });

  test('a stream longer than a page, and larger than one append, arrives whole', async () => {
    const from = await withJobs(0);
    await from.events.append(
      'ids-a',
      -1,
      Array.from({ length: 210 }, () => eventOf()),
    );
    for (const revision of [209, 210, 211])
      await from.events.append('ids-a', revision, [eventOf({ text: 'ü'.repeat(200_000) })]);
    expect(await migrate(from)).toEqual({ events: 213, alreadyThere: 0 });
  });

  test('a target with other events is refused and left as it is', async () => {
    await migrate(await withJobs(1));
    const before = await contentsOf(target);
    await expect(migrate(await withJobs(2))).rejects.toThrow('holds other ImageBundle events');
    expect(await contentsOf(target)).toEqual(before);
  });

  test('a target that has been used since is refused', async () => {
    const from = await withJobs(1);
    await migrate(from);
    await target.append('ids-a', -1, [eventOf()]);
    await expect(migrate(from)).rejects.toThrow('event 0 of stream ids-a');
  });

  test('a backup of the embedded log is restored', async () => {
    const from = await withJobs(3);
    const backup = newFolder();
    await writeBackup(from, backup, watcher());
    const settings = { DATA_DIR: newFolder(), EVENTSTORE_URL: server.url };
    expect(await runCommand(['restore', backup], settings, newFolder()).exitCode).toBe(0);
    expect(await contentsOf(target)).toEqual(await contentsOf(from.events));
  });
});

describe('a rebuild without a server', () => {
  async function rebuilt() {
    const { events, dataDir } = await withJobs(2);
    const documents = openSqliteDocumentStore(join(dataDir, 'read-models.db'));
    opened.push(documents);
    expect(await rebuildReadModels({ events, documents }, watcher())).toBe(2);
    return { events, documents };
  }

  test("stops at a newer release's event, and keeps the read models", async () => {
    const stores = await rebuilt();
    await stores.events.append('ids-a', -1, [eventOf({}, 99)]);
    await expect(rebuildReadModels(stores, watcher())).rejects.toThrow('version 99');
    expect(await stores.documents.count(jobsModel.collection, {})).toBe(2);
  });

  test('starts again when another drops the read models meanwhile', async () => {
    const stores = await rebuilt();
    let drops = 0;
    const progress = watcher(
      (step) => step === 'Folding events' && drops++ === 0 && stores.documents.clear(),
    );
    await rebuildReadModels(stores, progress);
    expect(await stores.documents.count(jobsModel.collection, {})).toBe(2);
  });

  test('reports a store that cannot be written, where a projector would wait', async () => {
    const { events, documents } = await rebuilt();
    const refuse = () => Promise.reject(new AppError('disk_full', 'The disk is full'));
    const full = new Proxy(documents, {
      get: (store, name) => (name === 'write' ? refuse : store[name]),
    });
    await expect(rebuildReadModels({ events, documents: full }, watcher())).rejects.toThrow(
      'The disk is full',
    );
  });
});

describeWithMongod('the rebuild command on MongoDB', () => {
  let mongod;
  beforeAll(async () => (mongod = await startMongod()));
  afterAll(() => mongod?.stop());

  test('fills it, and names it in one line when it is down', async () => {
    const { dataDir } = await withJobs(2);
    const rebuild = () =>
      runCommand(['rebuild'], { DATA_DIR: dataDir, MONGODB_URL: mongod.url }, dataDir);
    expect(await rebuild().exitCode).toBe(0);
    const documents = openMongoDocumentStore(mongod.url, log);
    expect(await documents.count(jobsModel.collection, {}).finally(() => documents.close())).toBe(
      2,
    );

    await mongod.kill();
    const failed = rebuild();
    expect(await failed.exitCode).toBe(1);
    expect(failed.stderr).toMatch(/^Reading events: 2\nimagebundle: .*(MongoDB|read model).*\n$/);
  });
});
