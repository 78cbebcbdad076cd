// Loaded into a server with --require. Counts its work, and writes the totals to WORK_FILE on SIGUSR2.
const fs = require('node:fs');
const Module = require('node:module');
const { isMainThread, Worker } = require('node:worker_threads');

const counts = {};
const count = (what, step = 1) => (counts[what] = (counts[what] ?? 0) + step);

function watch(object, name, note) {
  const original = object[name];
  object[name] = Object.assign(function (...args) {
    note(...args);
    return original.apply(this, args);
  }, original);
}

function watchStore(store) {
  watch(store, 'readStream', (stream) => {
    count('stream reads');
    count(`reads of ${stream.split('-')[0]}`);
  });
  watch(store, 'append', (_stream, _revision, events) => {
    count('appends');
    count('events', events.length);
  });
  return store;
}

const FILE_CALLS =
  'open link rename rm unlink mkdir stat lstat statfs readdir readFile utimes'.split(' ');
const HANDLE_CALLS = 'read write writev sync datasync stat'.split(' ');

async function watchFiles() {
  const handle = await fs.promises.open(__filename);
  for (const name of HANDLE_CALLS)
    watch(Object.getPrototypeOf(handle), name, () =>
      count(/sync/.test(name) ? 'file syncs' : 'file operations'),
    );
  await handle.close();
}

if (isMainThread && process.env.WORK_FILE) {
  const load = Module._load;
  Module._load = function (request, ...rest) {
    const loaded = load.call(this, request, ...rest);
    if (!request.endsWith('sqlite/event-store')) return loaded;
    const openSqliteEventStore = (path) => watchStore(loaded.openSqliteEventStore(path));
    return { ...loaded, openSqliteEventStore };
  };
  watch(Worker.prototype, 'postMessage', (message) => {
    count('messages to threads');
    if (Array.isArray(message) && message[0]?.events) count('synced commits');
  });
  for (const name of FILE_CALLS) watch(fs.promises, name, () => count('file operations'));
  void watchFiles();
  process.on('SIGUSR2', () => {
    fs.writeFileSync(`${process.env.WORK_FILE}.part`, JSON.stringify(counts));
    fs.renameSync(`${process.env.WORK_FILE}.part`, process.env.WORK_FILE);
  });
}
