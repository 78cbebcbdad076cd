import { once } from 'node:events';
import { watch } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { startAgency } from '../../dist/src/cli/demo/agency-server.js';

const HOST = '127.0.0.1';
const ARRIVAL_TIMEOUT_MS = 120_000;
const ACCOUNT = { username: 'agency', password: 'agency-secret' };

/** A stock ftp-srv. `destination` is what the API needs to send to it. */
export async function healthyAgency(stage, name) {
  const folder = await mkdtemp(join(stage.folder, 'agency-'));
  const agency = await startAgency({ folder, ...ACCOUNT });
  stage.defer(() => agency.close());
  const awaited = new Map();
  const watcher = watch(folder, (_change, filename) => awaited.get(filename)?.());
  stage.defer(() => watcher.close());
  return {
    folder,
    destination: { name, host: HOST, port: agency.port, ...ACCOUNT },
    /** Resolves when a file of this name appears. Call it before the upload. */
    arrivalOf: (filename) =>
      new Promise((resolve, reject) => {
        awaited.set(filename, resolve);
        setTimeout(reject, ARRIVAL_TIMEOUT_MS, new Error(`${filename} did not arrive`)).unref();
      }),
  };
}

/** The same behind a link that holds back every reply. */
export async function slowAgency(stage, name, replyDelayMs) {
  const agency = await healthyAgency(stage, name);
  const port = await listen(stage, (client) => {
    const server = connect(agency.destination.port, HOST).on('error', () => client.destroy());
    client.on('close', () => server.destroy()).pipe(server);
    server.on('data', (reply) => setTimeout(() => client.write(reply), replyDelayMs));
  });
  return { ...agency, destination: { ...agency.destination, port } };
}

/** The same behind a link that notes when each connection was made. */
export async function watchedAgency(stage, name) {
  const agency = await healthyAgency(stage, name);
  const calls = [];
  const port = await listen(stage, (client) => {
    calls.push(Date.now());
    const server = connect(agency.destination.port, HOST).on('error', () => client.destroy());
    client
      .on('close', () => server.destroy())
      .pipe(server)
      .pipe(client);
  });
  return { ...agency, destination: { ...agency.destination, port }, calls };
}

/** Hangs up on everyone, and counts them. */
export async function deadAgency(stage, name) {
  let calls = 0;
  const port = await listen(stage, (client) => {
    calls += 1;
    client.resetAndDestroy();
  });
  return { destination: { name, host: HOST, port, ...ACCOUNT }, calls: () => calls };
}

async function listen({ defer }, serve) {
  const sockets = new Set();
  const server = createServer((socket) => {
    sockets.add(socket);
    serve(socket.on('error', () => undefined).on('close', () => sockets.delete(socket)));
  });
  await once(server.listen(0, HOST), 'listening');
  defer(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return server.address().port;
}
