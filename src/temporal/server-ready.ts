import { connect, createServer } from 'node:net';
import { messageOf, StartupError, systemCodeOf } from '../common/errors';
import { pause } from '../common/time';
import { keepClosedWorkflows } from './retention';
import { LOOPBACK, type ServerCommand, type ServerProcess } from './server-process';

const NAMESPACE = 'default';
const READY_TIMEOUT_MS = 60_000;
const POLL_MS = 20;
/** A server that was just killed holds its ports until its last thread has gone. */
const PORT_RELEASE_MS = 500;

export async function requireFreePorts({ port, uiPort }: ServerCommand): Promise<void> {
  if (port === uiPort) {
    throw new StartupError(
      `IMAGEBUNDLE_TEMPORAL_PORT and IMAGEBUNDLE_TEMPORAL_UI_PORT are both ${port}; they must differ`,
    );
  }
  await requireFreePort(port, 'IMAGEBUNDLE_TEMPORAL_PORT');
  await requireFreePort(uiPort, 'IMAGEBUNDLE_TEMPORAL_UI_PORT');
}

async function requireFreePort(port: number, setting: string): Promise<void> {
  const deadline = Date.now() + PORT_RELEASE_MS;
  for (;;) {
    const failure = await new Promise<Error | undefined>((resolve) => {
      const server = createServer((socket) => socket.destroy()).once('error', resolve);
      server.listen(port, LOOPBACK, () => server.close(() => resolve(undefined)));
    });
    if (!failure) return;
    if (systemCodeOf(failure) !== 'EADDRINUSE') {
      throw new StartupError(`Cannot listen on port ${port} (${setting}): ${failure.message}`);
    }
    if (Date.now() > deadline) {
      throw new StartupError(`Port ${port} is already in use; set ${setting} to a free one`);
    }
    await pause(POLL_MS);
  }
}

/** Resolves once the server and its UI answer and the namespace is set up. */
export async function untilReady(server: ServerProcess, command: ServerCommand): Promise<void> {
  const { port, uiPort } = command;
  const deadline = Date.now() + READY_TIMEOUT_MS;
  let obstacle = 'it does not listen';
  while (server.pid !== undefined) {
    if (Date.now() > deadline) {
      throw new Error(`not ready after ${READY_TIMEOUT_MS / 1000} s: ${obstacle}`);
    }
    try {
      // gRPC waits a second after a refused connection, so it is not used for polling.
      if ((await accepts(port)) && (await accepts(uiPort))) {
        await setUpNamespace(command);
        return;
      }
    } catch (error) {
      obstacle = messageOf(error);
    }
    await pause(POLL_MS);
  }
  const ending = await server.ended;
  throw new Error(server.errors.findLast((line) => /^(Error|panic):/.test(line)) ?? ending);
}

function accepts(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(port, LOOPBACK, () => {
      socket.destroy();
      resolve(true);
    }).on('error', () => resolve(false));
  });
}

async function setUpNamespace({ port, retentionDays }: ServerCommand): Promise<void> {
  // Not at the top: loading it takes half a second, which the server can spend on starting.
  const { Connection } = await import('@temporalio/client');
  const connection = Connection.lazy({
    address: `${LOOPBACK}:${port}`,
    channelArgs: { 'grpc.enable_http_proxy': 0 },
    interceptors: [],
  });
  await keepClosedWorkflows(connection, NAMESPACE, retentionDays).finally(() => connection.close());
}
