import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { Client, Connection } from '@temporalio/client';
import { Client as FtpClient } from 'basic-ftp';
import { apiClient } from './api';
import './native-errors';
import { freePorts } from './ports';
import { scratchFolders } from './scratch';
import { waitFor } from './wait';

const CLI = join(__dirname, '../../dist/src/cli/main.js');
export const ADMIN = { username: 'admin', password: 'admin-secret' };
export const ADMIN_FTP = { user: 'admin_ftp', password: 'admin-ftp-secret' };

/** In place of waits of many seconds, which a test would only sit out. */
export const TIMINGS = {
  shutdownGraceMs: 1000,
  recoveryMs: 500,
  workflowRecheckMs: 1000,
  workerReviewMs: 500,
};

/** Runs the built command in `folder`. Settings go without their prefix; none is inherited. */
export function runCommand(args, settings, folder, cli = CLI, env = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !name.startsWith('IMAGEBUNDLE_') || name === 'IMAGEBUNDLE_TEMPORAL_BINARY',
  );
  const given = Object.entries(settings).map(([name, value]) => [
    `IMAGEBUNDLE_${name}`,
    String(value ?? ''),
  ]);
  const child = spawn(process.execPath, [cli, ...args], {
    cwd: folder,
    env: { ...Object.fromEntries([...inherited, ...given]), ...env },
  });
  const run = {
    child,
    stdout: '',
    stderr: '',
    exitCode: once(child, 'close').then(([code]) => code),
    hasEnded: () => child.exitCode !== null || child.signalCode !== null,
    async says(text) {
      await waitFor(
        () => run.stdout.includes(text) || run.hasEnded(),
        `the output "${text}"`,
        100_000,
      );
      if (!run.stdout.includes(text))
        throw new Error(`It ended without saying "${text}":\n${run.stdout}${run.stderr}`);
    },
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return run.exitCode;
    },
  };
  child.stdout.setEncoding('utf8').on('data', (text) => (run.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (run.stderr += text));
  return run;
}

/** Settings for a server on free loopback ports, with its data in `folder`. */
export async function testSettings(folder) {
  const first = await freePorts(24);
  return {
    DATA_DIR: join(folder, 'data'),
    HTTP_PORT: first,
    FTP_PORT: first + 1,
    TEMPORAL_PORT: first + 2,
    TEMPORAL_UI_PORT: first + 3,
    FTP_PASV_PORTS: `${first + 4}-${first + 23}`,
    ADMIN_PASSWORD: ADMIN.password,
    ADMIN_FTP_PASSWORD: ADMIN_FTP.password,
    TEST_TIMINGS: JSON.stringify(TIMINGS),
  };
}

/** The whole product as its own process: real Temporal, ExifTool and sockets. */
export class ImageBundle {
  cli = CLI;
  env = {};
  run;
  anonymous;
  admin;
  settings;
  folder;

  async start(folder = this.folder, settings = {}) {
    this.folder = folder;
    this.settings = { ...(this.settings ?? (await testSettings(folder))), ...settings };
    this.run = runCommand(['serve'], this.settings, folder, this.cli, this.env);
    await this.run.says('ImageBundle is ready');
    this.anonymous = apiClient(this.url);
    this.admin ??= await this.anonymous.logIn(ADMIN.username, ADMIN.password);
    return this;
  }

  get url() {
    return `http://127.0.0.1:${this.settings.HTTP_PORT}`;
  }

  stop(signal?) {
    return this.run?.stop(signal);
  }

  async command(...args) {
    const run = runCommand(args, this.settings, this.folder, this.cli);
    return { exitCode: await run.exitCode, stdout: run.stdout, stderr: run.stderr };
  }

  /** Resolves with the FTP reply, or rejects with it. */
  async upload(path, bytes, account = ADMIN_FTP) {
    const client = new FtpClient();
    try {
      await client.access({ host: '127.0.0.1', port: this.settings.FTP_PORT, ...account });
      return await client.uploadFrom(Readable.from([bytes]), path);
    } finally {
      client.close();
    }
  }

  async addUser(username, more = {}) {
    const user = await this.admin.post('/api/users', {
      username,
      password: `${username}-secret`,
      ...more,
    });
    const api = await this.anonymous.logIn(username, `${username}-secret`);
    return {
      ...user,
      api,
      ftp: { user: user.ftp_username, password: more.ftp_password ?? user.ftp_password },
    };
  }

  async withTemporal(use) {
    const connection = await Connection.connect({
      address: `127.0.0.1:${this.settings.TEMPORAL_PORT}`,
    });
    try {
      return await use(new Client({ connection }));
    } finally {
      await connection.close();
    }
  }

  /** The job's workflow, once it has closed. */
  closedWorkflow(job) {
    return this.withTemporal(async (client) => {
      const handle = client.workflow.getHandle(`job-${job.id}`);
      const failure = await handle.result().then(
        () => undefined,
        (error) => error.cause ?? error,
      );
      return {
        failure,
        description: await handle.describe(),
        history: await handle.fetchHistory(),
      };
    });
  }
}

/** Call at the top of a test file: one server for all of its tests. */
export function sharedServer(settings = {}) {
  const server = new ImageBundle();
  let stores;
  // Jest runs these in the order given, and the server must stop before its stores and folder go.
  afterAll(() => server.stop());
  afterAll(() => stores?.stop());
  const folder = scratchFolders();
  beforeAll(async () => {
    stores = await globalThis.startExternalStores?.();
    await server.start(folder(), { ...stores?.settings, ...settings });
  });
  return server;
}
