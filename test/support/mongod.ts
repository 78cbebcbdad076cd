import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MongoClient } from 'mongodb';
import { findMongod } from './mongod-binary';
import { freePorts } from './ports';
import { waitFor } from './wait';

const givenUrl = process.env.IMAGEBUNDLE_TEST_MONGODB_URL;

/** Whether `startMongod` can work. If not it says why, or with CI=true throws. */
export function hasMongod() {
  try {
    return Boolean(givenUrl || findMongod());
  } catch (cause) {
    const advice = 'Put mongod on PATH or set IMAGEBUNDLE_TEST_MONGODB_URL';
    const message = `No mongod can be had: ${cause.message.trim()}\n${advice}`;
    if (process.env.CI === 'true') throw new Error(message, { cause });
    process.stderr.write(`Skipping the tests that need MongoDB. ${message}\n`);
    return false;
  }
}

/** `describe`, skipped where there is no mongod. */
export const describeWithMongod = (name, body) =>
  (hasMongod() ? describe : describe.skip)(name, body);

/**
 * An empty database at `url`. `kill()` takes it down as a crash would, `restart()` does that and
 * brings it back with its data, and `stop()` ends it and removes the data.
 */
export async function startMongod() {
  const port = await freePorts();
  const server = givenUrl ? relayedServer(port) : ownServer(port);
  await server.start();
  return {
    url: server.url,
    kill: server.kill,
    async restart() {
      await server.kill();
      await server.start();
    },
    async stop() {
      await server.kill();
      await server.removeData();
    },
  };
}

/** A replica set of a primary, a secondary and an arbiter. `url` has no options but the set's name. */
export async function startArbiterSet() {
  const first = await freePorts(3);
  const hosts = [0, 1, 2].map((index) => `127.0.0.1:${first + index}`);
  const members = [0, 1, 2].map((index) =>
    ownServer(first + index, ['--replSet', 'set', '--oplogSize', '1']),
  );
  const stop = () => Promise.all(members.map((each) => each.kill().then(each.removeData)));
  await Promise.all(members.map((each) => each.start()));
  await withMongoDatabase(`mongodb://${hosts[0]}/admin?directConnection=true`, async (admin) => {
    const roles = [{}, { priority: 0 }, { arbiterOnly: true }];
    await admin.command({
      replSetInitiate: {
        _id: 'set',
        members: hosts.map((host, _id) => ({ _id, host, ...roles[_id] })),
        settings: { heartbeatIntervalMillis: 200, electionTimeoutMillis: 2000 },
      },
    });
    await waitFor(async () => (await admin.command({ hello: 1 })).isWritablePrimary);
  });
  return {
    url: `mongodb://${hosts[0]},${hosts[1]}/imagebundle?replicaSet=set`,
    killSecondary: members[1].kill,
    stop,
  };
}

/** Runs `work` on the URL's database with the bare driver. */
export async function withMongoDatabase(url, work) {
  const client = new MongoClient(url);
  try {
    return await work(client.db());
  } finally {
    await client.close();
  }
}

function ownServer(port, moreArgs = []) {
  const binary = findMongod();
  const folder = join(tmpdir(), `imagebundle-mongod-${randomUUID()}`);
  const args = [
    ['--dbpath', folder, '--bind_ip', '127.0.0.1', '--port', String(port), '--nounixsocket'],
    ['--wiredTigerCacheSizeGB', '0.25', '--setParameter', 'diagnosticDataCollectionEnabled=false'],
    moreArgs,
  ].flat();
  let child, closed;
  return {
    url: `mongodb://127.0.0.1:${port}/imagebundle`,
    async start() {
      mkdirSync(folder, { recursive: true });
      child = spawn(binary, args, { stdio: ['ignore', 'pipe', 'inherit'] });
      closed = once(child, 'close');
      let output = '';
      child.stdout.on('data', (text) => (output += text));
      const isReady = () => output.includes('Waiting for connections');
      await waitFor(
        () => isReady() || child.exitCode !== null || child.signalCode !== null,
        'mongod',
      );
      if (!isReady()) throw new Error(`mongod did not start:\n${output.slice(-3000)}`);
    },
    async kill() {
      child.kill('SIGKILL');
      await closed;
    },
    removeData: () => rmSync(folder, { recursive: true, force: true }),
  };
}

/** Someone else's server is not ours to kill, so the outage is that of a relay in front of it. */
function relayedServer(port) {
  const direct = new URL(givenUrl);
  direct.pathname = `/imagebundle_test_${randomUUID().slice(0, 8)}`;
  direct.searchParams.set('directConnection', 'true');
  const relayed = new URL(direct);
  relayed.host = `127.0.0.1:${port}`;

  const sockets = new Set();
  const relay = createServer((near) => {
    const far = connect(Number(direct.port || 27017), direct.hostname);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from
        .setNoDelay()
        .on('error', () => to.destroy())
        .pipe(to);
    }
  });
  return {
    url: relayed.href,
    start: () => once(relay.listen(port, '127.0.0.1'), 'listening'),
    async kill() {
      const closed = new Promise((resolve) => relay.close(resolve));
      for (const socket of sockets) socket.destroy();
      sockets.clear();
      await closed;
    },
    removeData: () => withMongoDatabase(direct.href, (database) => database.dropDatabase()),
  };
}
