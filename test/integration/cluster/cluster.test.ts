import { COLLECTION } from '../../../src/stores/mongodb/document-store';
import { agencyPool } from '../../support/agencies';
import { sharedCluster } from '../../support/cluster';
import { testOnDouble } from '../../support/eventstore';
import { ADMIN_FTP } from '../../support/imagebundle';
import { describeWithMongod, withMongoDatabase } from '../../support/mongod';
import { pictureStudio } from '../../support/pictures';
import { RawFtpClient } from '../../support/raw-ftp-client';
import { scriptedAgencies } from '../../support/scripted-agencies';
import { waitFor } from '../../support/wait';

const twenty = Array.from({ length: 20 }, (_, n) => n);

describeWithMongod('a process for each role', () => {
  const cluster = sharedCluster({
    api: 'api',
    otherApi: 'api',
    ftp: 'ftp',
    projector: 'projector',
    worker: 'worker',
    otherWorker: 'worker',
  });
  const { nodes } = cluster;
  const { bundleWith } = agencyPool();
  const scripted = scriptedAgencies();
  const { picture, tagsOf } = pictureStudio();
  const eitherApi = (n) => (n % 2 ? nodes.api : nodes.otherApi).admin;
  const living = () => Object.values(nodes).filter(({ run }) => !run.hasEnded());
  const health = (some = living()) =>
    Promise.all(some.map(async (node) => (await node.anonymous.request('GET', '/healthz')).status));
  const allHealthy = () => waitFor(async () => (await health()).every((status) => status === 200));

  /** As a camera does: a 4xx reply means "later", and anything else is a failure. */
  async function uploadPatiently(path, bytes) {
    const reply = await waitFor(async () => {
      const answer = await nodes.ftp.upload(path, bytes).catch((error) => error);
      return !/^4\d\d /.test(answer.message) && answer;
    }, `the upload of ${path}`);
    expect(reply.message).toMatch(/^226 /);
  }

  test('twenty concurrent creates through two APIs get twenty distinct ids', async () => {
    const create = (path, body) =>
      Promise.all(twenty.map((n) => eitherApi(n).post(path, { name: `No. ${n}`, ...body })));
    const idsOf = (list) => list.map(({ id }) => id).sort((a, b) => a - b);
    const bundles = await create('/api/bundles', {});
    const destinations = await create('/api/destinations', {
      bundle_id: bundles[0].id,
      host: '127.0.0.1',
      port: nodes.ftp.settings.FTP_PORT,
      username: 'unused',
    });
    for (const created of [bundles, destinations])
      expect(idsOf(created)).toEqual(twenty.map((n) => n + 1));
    expect(idsOf(await eitherApi(0).get('/api/bundles'))).toEqual(idsOf(bundles));
    await eitherApi(1).delete(`/api/bundles/${bundles[0].id}`);
  });

  test('a contested user name has one winner', async () => {
    const user = { username: 'contested', password: 'contested-secret' };
    const answers = await Promise.all(
      twenty.map((n) => eitherApi(n).request('POST', '/api/users', user)),
    );
    expect(answers.map(({ status }) => status).sort()).toEqual([201, ...Array(19).fill(409)]);
    const users = await eitherApi(0).get('/api/users');
    expect(users.map(({ username }) => username)).toEqual(['admin', 'contested']);
  });

  test("each API shows the other's writes at once", async () => {
    const { id } = await eitherApi(0).post('/api/bundles', { name: 'Before' });
    const path = `/api/bundles/${id}`;
    for (const n of twenty) {
      await eitherApi(n).put(path, { name: `Name ${n}` });
      expect((await eitherApi(n + 1).get(path)).name).toBe(`Name ${n}`);
    }
    await eitherApi(0).delete(path);
    expect((await eitherApi(1).request('GET', path)).status).toBe(404);
  });

  test('the workers connect while the FTP process is still receiving', async () => {
    const agency = await scripted.open();
    const { folder } = await scripted.bundleFor(nodes.api.admin, [agency]);
    const camera = await RawFtpClient.connect(nodes.ftp.settings.FTP_PORT);
    await camera.send(`USER ${ADMIN_FTP.user}`);
    await camera.send(`PASS ${ADMIN_FTP.password}`);
    await camera.begin(`STOR ${folder}/a.jpg`);
    await waitFor(() => agency.count('PASS') === 2).finally(() => camera.close());
    expect(agency.count('STOR')).toBe(0);
  });

  test('without MongoDB pictures flow, queries are refused for now, and all resumes with it', async () => {
    const { admin } = nodes.api;
    const bundle = await bundleWith(admin, 1);
    const bytes = await picture();
    await allHealthy();

    await cluster.mongod.kill();
    try {
      const [read, statuses] = await Promise.all([
        admin.request('GET', '/api/jobs'),
        health([nodes.api, nodes.projector, nodes.ftp, nodes.worker]),
        nodes.ftp.upload(`${bundle.folder}/a.jpg`, bytes),
        waitFor(() => bundle.agencies[0].read('a.jpg').equals(bytes)),
      ]);
      expect([read.status, statuses]).toEqual([503, [503, 503, 200, 200]]);
    } finally {
      await cluster.mongod.restart();
    }

    await allHealthy();
    expect(await admin.settledJobs(bundle.id, 1)).toMatchObject([{ status: 'completed' }]);
    expect(living()).toEqual(Object.values(nodes));
  });

  testOnDouble(
    'without the event store requests are refused for now, and service resumes with it',
    async () => {
      const { double } = cluster.eventStore;
      const { admin } = nodes.api;
      const bundle = await bundleWith(admin, 1);
      const [path, bytes] = [`${bundle.folder}/a.jpg`, await picture()];
      await allHealthy();

      await double.stop();
      try {
        const [read, upload] = await Promise.all([
          admin.request('GET', '/api/jobs'),
          nodes.ftp.upload(path, bytes).catch((error) => error),
          waitFor(async () => (await health()).every((status) => status === 503)),
        ]);
        expect(read.status).toBe(503);
        expect(upload.message).toMatch(/^4\d\d /);
      } finally {
        await double.start();
      }

      await allHealthy();
      await uploadPatiently(path, bytes);
      expect(await admin.settledJobs(bundle.id, 1)).toMatchObject([{ status: 'completed' }]);
      expect(bundle.agencies[0].read('a.jpg').equals(bytes)).toBe(true);
      expect(living()).toEqual(Object.values(nodes));
    },
  );

  test('every picture arrives although a worker is killed and mongod restarts mid-batch', async () => {
    const { admin } = nodes.api;
    const bundle = await bundleWith(admin, 2);
    const [plain, rewritten] = bundle.agencies;
    await bundle.setRules([bundle.toAll], {
      [rewritten.id]: [{ field: 'headline', operation: 'set', value: 'Final' }],
    });
    const names = twenty.map((n) => `picture-${n + 10}.jpg`);
    const pictures = await Promise.all(names.map(() => picture()));
    const upload = (batch) =>
      Promise.all(batch.map((n) => uploadPatiently(`${bundle.folder}/${names[n]}`, pictures[n])));

    await upload(twenty.slice(0, 12));
    await waitFor(() => plain.files().length > 0);
    await nodes.worker.stop('SIGKILL');
    await Promise.all([cluster.mongod.restart(), upload(twenty.slice(12))]);

    const jobs = await admin.settledJobs(bundle.id, names.length);
    expect(jobs.map(({ status }) => status)).toEqual(names.map(() => 'completed'));
    expect([plain.files(), rewritten.files()]).toEqual([names, names]);
    for (const [n, name] of names.entries()) {
      expect(plain.read(name).equals(pictures[n])).toBe(true);
      expect((await tagsOf(rewritten.read(name)))['IPTC:Headline']).toBe('Final');
    }
  });

  test('dropped read models come back by themselves, with the same answers', async () => {
    const lists = ['users', 'bundles', 'destinations', 'jobs'];
    const answers = () => Promise.all(lists.map((list) => nodes.api.admin.get(`/api/${list}`)));
    const before = await answers();
    await withMongoDatabase(cluster.mongod.url, (database) => database.dropCollection(COLLECTION));
    expect(await waitFor(answers)).toEqual(before);
  });
});
