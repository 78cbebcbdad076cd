import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { link } from 'node:fs/promises';
import { join } from 'node:path';
import { Client } from 'basic-ftp';
import pino from 'pino';
import { loadCertificate } from '../../src/server/certificate';
import { AppError } from '../../src/common/errors';
import { createFtpsContext } from '../../src/ingest/ftp-srv/tls';
import { startFtpServer } from '../../src/ingest/server';
import { OtherFiles } from '../../src/files/other-files';
import { Staging } from '../../src/files/staging/staging';
import { sha256 } from './jpeg-bytes';
import { freePorts } from './ports';
import { RawFtpClient } from './raw-ftp-client';
import { scratchFolders } from './scratch';

/** A test double of the application: users in memory, and originals hard-linked as the real one does. */
class IngestServicesDouble {
  users = [
    { userId: 1, name: 'anna', password: 'secret', bundleIds: [1, 3], defaultBundleId: null },
    { userId: 2, name: 'ben', password: 'secret', bundleIds: [2, 4], defaultBundleId: 2 },
  ];
  jobs = [];
  notes = [];
  kept = [];
  /** The bundles for which a picture is coming in. */
  expected = new Set();
  /** Replace it to hold up or fail `accept`. */
  beforeAccept = async () => {};

  constructor(
    private originals,
    public otherFiles,
  ) {}

  originalHashes() {
    return this.jobs.map(({ original }) => sha256(readFileSync(original)));
  }

  async logIn(name, password) {
    const user = this.users.find((each) => each.name === name && each.password === password);
    if (!user) throw new AppError('unauthenticated', 'Wrong name or password');
    return { userId: user.userId, confirm: async () => {} };
  }

  async targetsOf(userId) {
    const user = this.users.find((each) => each.userId === userId);
    if (!user) throw new AppError('unauthenticated', 'The user no longer exists');
    return user;
  }

  async accept(origin, bundleId, filename, picture) {
    await this.beforeAccept();
    const original = join(this.originals, randomUUID());
    await link(picture.path, original);
    this.jobs.push({ ...picture, ...origin, bundleId, filename, original });
  }

  async note({ file, ...entry }) {
    this.notes.push(entry);
    if (!file) return undefined;
    const id = randomUUID();
    await this.otherFiles.keep(id, file);
    this.kept.push({ id, path: entry.path, bytes: () => readFileSync(this.otherFiles.pathOf(id)) });
    return id;
  }

  noteRefusedLogin(name, _address, reason) {
    this.notes.push({ name, outcome: 'refused', reason });
  }

  expectPicture(bundleId) {
    this.expected.add(bundleId);
    return () => this.expected.delete(bundleId);
  }
}

/** Call at the top of a test file. Gives a starter of FTP servers, each stopped when its test ends. */
export function ingestServers() {
  const newFolder = scratchFolders();
  const cleanUps = [];
  let certificate;
  beforeAll(async () => (certificate = await loadCertificate({ DATA_DIR: newFolder() })));
  afterEach(async () => {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  });

  return async ({ passivePortCount = 5, oldCiphers = false, ...overrides } = {}) => {
    const port = await freePorts(1 + passivePortCount);
    const logged = [];
    const dataDir = newFolder();
    const options = {
      host: '127.0.0.1',
      port,
      passivePorts: { first: port + 1, last: port + passivePortCount },
      dataDir,
      keepsOtherFiles: true,
      maxUploadBytes: 500_000_000,
      minFreeBytes: 0,
      maxSessions: 500,
      maxSessionsPerAddress: 100,
      maxLineBytes: 4096,
      requireTls: false,
      secureContext: Promise.resolve(createFtpsContext(certificate, oldCiphers)),
      services: new IngestServicesDouble(newFolder(), new OtherFiles(dataDir)),
      log: pino({ level: 'warn' }, { write: (line) => logged.push(JSON.parse(line)) }),
      ...overrides,
    };
    const staging = await Staging.open(
      options.dataDir,
      options.maxUploadBytes,
      options.minFreeBytes,
    );
    const server = await startFtpServer({ ...options, staging });
    const staged = () => readdirSync(join(options.dataDir, 'staging'));
    cleanUps.push(async () => {
      await server.close();
      await staging.close();
      expect(staged()).toEqual([]);
    });

    const connect = async () => {
      const client = await RawFtpClient.connect(options.port);
      cleanUps.push(() => client.close());
      return client;
    };
    return {
      ...options,
      logged,
      cert: certificate.cert,
      connect,
      close: () => server.close(),
      staged,
      staging,
      /** With `tls`, the options of a TLS client, both connections are encrypted. */
      async logIn(name = 'anna', tls?) {
        const client = await connect();
        if (tls) {
          expect(await client.send('AUTH TLS')).toMatch(/^234/);
          await client.startTls({ ca: certificate.cert, ...tls });
          await client.send('PBSZ 0');
          expect(await client.send('PROT P')).toMatch(/^200/);
          client.protectsData = true;
        }
        await client.send(`USER ${name}`);
        expect(await client.send('PASS secret')).toMatch(/^230/);
        return client;
      },
      async basicFtp(user = 'anna', password = 'secret') {
        const client = new Client(60_000);
        cleanUps.push(() => client.close());
        await client.access({ host: '127.0.0.1', port: options.port, user, password });
        return client;
      },
    };
  };
}
