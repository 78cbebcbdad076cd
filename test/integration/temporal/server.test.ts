import {
  closeSync,
  cpSync,
  mkdirSync,
  openSync,
  readdirSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { createServer } from 'node:net';
import { basename, join } from 'node:path';
import { Client, Connection } from '@temporalio/client';
import { SqliteFile } from '../../../src/stores/sqlite/file';
import pino from 'pino';
import { findTemporalBinary } from '../../../src/temporal/binary';
import { startTemporalServer } from '../../../src/temporal/server';
import { childScripts } from '../../support/child-script';
import { freePorts } from '../../support/ports';
import { scratchFolders } from '../../support/scratch';
import { waitFor } from '../../support/wait';

const newFolder = scratchFolders();
const startScript = childScripts();
const cleanups = [];
let settings, folder, file, logged;

beforeEach(async () => {
  const binary = await findTemporalBinary({ configured: process.env.IMAGEBUNDLE_TEMPORAL_BINARY });
  const port = await freePorts(2);
  settings = { binary, dataDir: newFolder(), port, uiPort: port + 1 };
  folder = join(settings.dataDir, 'temporal');
  file = join(folder, `temporal-${binary.version}.db`);
  mkdirSync(folder);
  logged = [];
});
afterEach(() => Promise.all(cleanups.splice(0).map((cleanup) => cleanup())));

async function start(overrides = {}) {
  const log = pino({}, { write: (line) => logged.push(JSON.parse(line).msg) });
  const server = await startTemporalServer({ ...settings, log, ...overrides });
  cleanups.push(() => server.stop());
  return server;
}

/** Starts the server from another process, which prints its pid. */
const startElsewhere = (then = '') =>
  startScript(`
    const { startTemporalServer } = require('./src/temporal/server');
    const log = require('pino')({ level: 'silent' });
    const server = await startTemporalServer({ ...${JSON.stringify(settings)}, log });
    ${then};
    console.log(server.pid());`);

async function withClient(work) {
  const connection = await Connection.connect({ address: `127.0.0.1:${settings.port}` });
  return work(new Client({ connection })).finally(() => connection.close());
}
const startWorkflow = () =>
  withClient(({ workflow }) => workflow.start('waiting', { workflowId: 'one', taskQueue: 'idle' }));
const workflowStatus = () =>
  withClient(async ({ workflow }) => (await workflow.getHandle('one').describe()).status.name);
const logOf = (text) => logged.filter((message) => message.includes(text));

async function occupy(port) {
  const listener = createServer((socket) => socket.destroy());
  await new Promise((resolve) => listener.listen(port, '127.0.0.1', resolve));
  const release = () => new Promise((resolve) => listener.close(resolve));
  cleanups.push(release);
  return release;
}

test('serves workflows and the UI, keeps closed workflows for 30 days, and stops', async () => {
  const server = await start();
  expect(server.address).toBe(`127.0.0.1:${settings.port}`);
  await startWorkflow();
  // The UI listens before its own connection to the server is up.
  const config = await waitFor(
    async () => (await (await fetch(`${server.uiUrl}/api/v1/namespaces/default`)).json()).config,
  );
  expect(config.workflowExecutionRetentionTtl).toBe(`${30 * 24 * 3600}s`);

  const pid = server.pid();
  await server.stop();
  expect(() => process.kill(pid, 0)).toThrow('ESRCH');
  expect(server.pid()).toBeUndefined();
  expect(readdirSync(folder)).not.toContain('server.pid');
  expect(logged).toEqual([]);
});

test('keeps closed workflows for as long as it is told, also if that is less', async () => {
  await (await start()).stop();
  await start({ retentionDays: 2 });
  const { config } = await withClient(({ workflowService }) =>
    workflowService.describeNamespace({ namespace: 'default' }),
  );
  expect(Number(config.workflowExecutionRetentionTtl.seconds)).toBe(2 * 24 * 3600);
});

test('restarts a server that dies, for as long as it takes, with its workflows', async () => {
  const onRestart = jest.fn();
  const server = await start({ onRestart });
  await startWorkflow();
  process.kill(server.pid(), 'SIGKILL');
  await waitFor(() => server.pid() === undefined);
  const release = await occupy(settings.uiPort);
  await waitFor(() => logOf('already in use').length > 0);
  expect(onRestart).not.toHaveBeenCalled();
  await release();
  await waitFor(() => onRestart.mock.calls.length === 1);
  expect(await workflowStatus()).toBe('RUNNING');

  process.kill(server.pid(), 'SIGKILL');
  await waitFor(() => server.pid() === undefined);
  await server.stop();
  expect(server.pid()).toBeUndefined();
  expect(onRestart).toHaveBeenCalledTimes(1);
});

test('Ctrl-C does not reach it, and after kill -9 of us the next start ends it', async () => {
  const parent = startElsewhere(`process.on('SIGINT', () => console.log('interrupted'))`);
  const survivor = Number(await parent.line(0));
  process.kill(-parent.pid, 'SIGINT');
  await parent.line(1);
  await startWorkflow();
  // Frozen, it cannot die of writing to its dead parent's pipe, so it is sure to survive.
  process.kill(survivor, 'SIGSTOP');
  await parent.kill();

  const server = await start().catch((error) => {
    process.kill(survivor, 'SIGKILL');
    throw error;
  });
  expect(server.pid()).not.toBe(survivor);
  expect(logOf('left behind')).toHaveLength(1);
  expect(await workflowStatus()).toBe('RUNNING');
});

test('it ends with a process that exits without stopping it', async () => {
  const parent = startElsewhere('setImmediate(() => process.exit(1))');
  await parent.closed;
  expect(Number(parent.lines[0])).toBeGreaterThan(1);
  await waitFor(() =>
    fetch(`http://127.0.0.1:${settings.uiPort}`).then(
      () => false,
      () => true,
    ),
  );
});

test("a copied pid file does not end another folder's server", async () => {
  const server = await start();
  const pid = server.pid();
  const dataDir = newFolder();
  cpSync(join(folder, 'server.pid'), join(dataDir, 'temporal/server.pid'));
  await expect(start({ dataDir })).rejects.toThrow(`Port ${settings.port} is already in use`);
  expect(server.pid()).toBe(pid);
  expect(logged).toEqual([]);
});

test.each([
  ['port', 'IMAGEBUNDLE_TEMPORAL_PORT'],
  ['uiPort', 'IMAGEBUNDLE_TEMPORAL_UI_PORT'],
])('a taken %s is named with its setting', async (key, setting) => {
  await occupy(settings[key]);
  await expect(start()).rejects.toMatchObject({
    name: 'StartupError',
    message: `Port ${settings[key]} is already in use; set ${setting} to a free one`,
  });
});

test('any other failure to start gives its words, and leaves the file alone', async () => {
  const failingDouble = join(newFolder(), 'temporal');
  writeFileSync(failingDouble, '#!/bin/sh\necho "Error: out of luck" >&2; exit 1', { mode: 0o755 });
  writeFileSync(file, '');
  await expect(
    start({ binary: { ...settings.binary, path: failingDouble } }),
  ).rejects.toMatchObject({
    name: 'StartupError',
    message: 'Temporal did not start: Error: out of luck',
  });
  expect(readdirSync(folder).join()).not.toContain('corrupt');
  await expect(
    start({ binary: { ...settings.binary, path: `${failingDouble}-gone` } }),
  ).rejects.toThrow('ENOENT');
});

test('the half-made file of a first start that was cut short is made again', async () => {
  const dyingDouble = join(newFolder(), 'temporal');
  writeFileSync(dyingDouble, '#!/bin/sh\necho half > "$4"; kill -9 $$', { mode: 0o755 });
  await expect(start({ binary: { ...settings.binary, path: dyingDouble } })).rejects.toThrow(
    'SIGKILL',
  );
  expect(readdirSync(folder)).toContain(basename(file));
  await start();
  await startWorkflow();
  expect(logged).toEqual([]);
});

describe('a corrupt file is moved aside', () => {
  test.each([
    ['garbage', 'garbage '.repeat(1000)],
    ['emptied', ''],
  ])('%s', async (_name, content) => {
    writeFileSync(file, content);
    await start();
    await startWorkflow();
    expect(logOf(`corrupt and is now`)).toHaveLength(1);
    expect(readdirSync(folder).join()).toContain('.db.corrupt-');
  });

  test('damage that shows only when a workflow is touched', async () => {
    await (await start()).stop();
    const database = new SqliteFile(file);
    const pages = database
      .prepare("SELECT rootpage FROM sqlite_schema WHERE tbl_name = 'history_node'")
      .all()
      .map(({ rootpage }) => rootpage);
    const pageSize = database.pragma('page_size');
    database.close();
    const descriptor = openSync(file, 'r+');
    for (const page of pages)
      writeSync(descriptor, Buffer.alloc(pageSize, 0xff), 0, pageSize, (page - 1) * pageSize);
    closeSync(descriptor);

    await start();
    await waitFor(() => startWorkflow());
    expect(logOf('corrupt and is now')).toHaveLength(1);
    expect(await workflowStatus()).toBe('RUNNING');
  });
});
