import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { connect, createSecureServer } from 'node:http2';
import { pino } from 'pino';
import { findTemporalBinary } from '../../../src/temporal/binary';
import { startTemporalServer } from '../../../src/temporal/server';
import { agencyPool } from '../../support/agencies';
import { makeCertificate } from '../../support/certificates';
import { ImageBundle, runCommand, testSettings } from '../../support/imagebundle';
import { pictureStudio } from '../../support/pictures';
import { freePorts } from '../../support/ports';
import { scratchFolders } from '../../support/scratch';

const server = new ImageBundle();
let binary, temporal, gate, settings;
afterAll(async () => {
  await server.stop();
  gate?.close();
  await temporal?.stop();
});
const newFolder = scratchFolders();
const { bundleWith } = agencyPool();
const { picture } = pictureStudio();

/** A test double for a hosted service's front door: it ends TLS and wants the API key. The Temporal behind it is real. */
async function startGate(certificate, upstreamAddress) {
  const upstream = connect(`http://${upstreamAddress}`).on('error', () => undefined);
  const door = createSecureServer(certificate).on('stream', (stream, headers) => {
    stream.on('error', () => undefined);
    if (headers.authorization !== 'Bearer the-api-key') {
      const refusal = {
        'content-type': 'application/grpc',
        'grpc-status': '16',
        'grpc-message': 'Wrong API key',
      };
      return stream.respond(refusal, { endStream: true });
    }
    if (upstream.closed || upstream.destroyed) return stream.close();
    const call = upstream
      .request({ ...headers, ':scheme': 'http' })
      .on('error', () => stream.destroy());
    let trailers = {};
    call.on('trailers', (received) => (trailers = received));
    call.on('response', (answer) => {
      if (stream.destroyed) return;
      const endStream = 'grpc-status' in answer;
      stream.respond(answer, { endStream, waitForTrailers: !endStream });
      if (!endStream) call.pipe(stream.on('wantTrailers', () => stream.sendTrailers(trailers)));
    });
    stream.on('close', () => call.destroy()).pipe(call);
  });
  await once(door.listen(await freePorts(), '127.0.0.1'), 'listening');
  return { port: door.address().port, close: () => [door.close(), upstream.destroy()] };
}

beforeAll(async () => {
  binary = await findTemporalBinary({ configured: process.env.IMAGEBUNDLE_TEMPORAL_BINARY });
  const port = await freePorts(2);
  temporal = await startTemporalServer({
    binary,
    dataDir: newFolder(),
    port,
    uiPort: port + 1,
    log: pino({ enabled: false }),
  });
  execFileSync(
    binary.path,
    ['operator', 'namespace', 'create', '--namespace', 'agency', '--address', temporal.address],
    { stdio: 'pipe' },
  );
  const certificate = makeCertificate(newFolder());
  gate = await startGate(certificate, temporal.address);
  settings = {
    TEMPORAL_ADDRESS: `localhost:${gate.port}`,
    TEMPORAL_NAMESPACE: 'agency',
    TEMPORAL_API_KEY: 'the-api-key',
    TEMPORAL_TLS_CA: certificate.certPath,
    TEMPORAL_UI_URL: 'https://temporal.example.com/',
  };
});

test('a wrong API key stops the start with one line', async () => {
  const folder = newFolder();
  const run = runCommand(
    ['serve'],
    {
      ...(await testSettings(folder)),
      ...settings,
      TEMPORAL_API_KEY: 'stale-key',
      LOG_LEVEL: 'silent',
    },
    folder,
  );
  expect(await run.exitCode).toBe(1);
  expect(run.stderr).toMatch(/^imagebundle: .*Temporal.*Wrong API key.*\n$/);
  expect(run.stderr).not.toContain('stale-key');
});

test('a picture goes through a Temporal service with a namespace, TLS and an API key', async () => {
  await server.start(newFolder(), { ...settings, TEMPORAL_RETENTION_DAYS: 7 });
  const bundle = await bundleWith(server.admin, 1);
  await server.upload(`${bundle.folder}/a.jpg`, await picture());
  const [job] = await server.admin.settledJobs(bundle.id, 1);
  expect(job).toMatchObject({
    status: 'completed',
    workflow_url: `https://temporal.example.com/namespaces/agency/workflows/job-${job.id}`,
  });
  expect((await server.anonymous.get('/healthz')).status).toBe('ok');

  const describe = [
    'operator',
    'namespace',
    'describe',
    '--namespace',
    'agency',
    '--address',
    temporal.address,
  ];
  expect(String(execFileSync(binary.path, describe))).toMatch(/RetentionTtl\s+168h/);

  await temporal.stop();
  const { status, body } = await server.anonymous.request('GET', '/healthz');
  expect([status, body.checks.workers, body.checks.event_store]).toEqual([503, 'failed', 'ok']);
});
