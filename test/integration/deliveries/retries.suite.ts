import { randomUUID } from 'node:crypto';
import { temporal } from '@temporalio/proto';
import { TIMINGS } from '../../support/imagebundle';
import { pictureStudio } from '../../support/pictures';
import { scriptedAgencies, statusesOf } from '../../support/scripted-agencies';
import { uploadGate } from '../../support/scripted-ftp';
import { waitFor } from '../../support/wait';
import { server } from './server';

const { open, bundleFor } = scriptedAgencies();
const { picture, tagsOf } = pictureStudio();
const DOWN = { greeting: '421 Down for maintenance' };
const transfers = (agencies) => agencies.map((agency) => agency.count('STOR'));
const settled = async (bundle) => (await server.admin.settledJobs(bundle.id, 1))[0];

async function sendOne(agencies, options?, bytes?) {
  const bundle = await bundleFor(server.admin, agencies, options);
  await server.upload(`${bundle.folder}/a.jpg`, bytes ?? (await picture()));
  return bundle;
}

test.each(['first', 'last'])(
  'a reset to the %s workflow task replays the failed delivery and no other',
  async (which) => {
    const agencies = [
      await open(),
      await open({ password: 'changed' }),
      await open(DOWN),
      await open(),
    ];
    const bundle = await sendOne(agencies.slice(0, 3));
    const waiting = await waitFor(async () => {
      const job = await server.admin.jobWhen(bundle.id, 'failed');
      return statusesOf(job).join() === 'delivered,failed,retrying' && job;
    });
    await server.admin.post(`/api/jobs/${waiting.id}/cancel`, { destination_ids: [bundle.ids[2]] });
    const { failure, history, description } = await server.closedWorkflow(waiting);
    expect(failure.message).toMatch(/^Agency 2 .*530/);
    expect([description.memo, await description.staticSummary()]).toEqual([
      { filename: 'a.jpg', bundleId: bundle.id },
      `\`a.jpg\` in bundle ${bundle.id}`,
    ]);

    agencies[2].quirks.greeting = undefined;
    // At the agency, so that only the reset can end our memory of the refusal.
    agencies[1].quirks.password = 'right';
    // A replay keeps to the routing on record.
    await bundle.sendTo([
      (
        await server.admin.post('/api/destinations', {
          bundle_id: bundle.id,
          name: 'New',
          ...agencies[3].settings,
        })
      ).id,
    ]);
    const tasks = history.events.filter(
      ({ eventType }) =>
        eventType === temporal.api.enums.v1.EventType.EVENT_TYPE_WORKFLOW_TASK_COMPLETED,
    );
    await server.withTemporal((client) =>
      client.workflowService.resetWorkflowExecution({
        namespace: 'default',
        workflowExecution: { workflowId: description.workflowId, runId: description.runId },
        workflowTaskFinishEventId: tasks.at(which === 'first' ? 0 : -1).eventId,
        requestId: randomUUID(),
      }),
    );

    expect((await server.closedWorkflow(waiting)).description.status.name).toBe('COMPLETED');
    expect(statusesOf(await settled(bundle))).toEqual(['delivered', 'delivered', 'cancelled']);
    expect(transfers(agencies)).toEqual([1, 1, 0, 0]);
  },
);

test("a retry routes under today's rules, sends only where the picture is missing, and tells its story", async () => {
  const agencies = [await open(), await open({ password: 'changed' }), await open()];
  const bundle = await bundleFor(server.admin, agencies);
  const [arrived, failed, added] = bundle.ids;
  await bundle.sendTo([arrived, failed]);
  await server.upload(
    `${bundle.folder}/a.jpg`,
    await picture({ tags: { 'IPTC:Headline': 'Heat' } }),
  );
  const { id } = await settled(bundle);

  await server.admin.put(bundle.urls[1], { password: 'changed' });
  const { rules } = await bundle.sendTo(bundle.ids, {
    [added]: [{ field: 'headline', operation: 'set', value: 'Final' }],
  });
  expect((await server.admin.request('POST', `/api/jobs/${id}/retry`)).status).toBe(202);
  expect(await settled(bundle)).toMatchObject({ status: 'completed', error: null });
  expect(transfers(agencies)).toEqual([1, 1, 1]);
  expect((await tagsOf(agencies[2].files.get('/a.jpg')))['IPTC:Headline']).toBe('Final');

  await server.admin.post(`/api/jobs/${id}/retry`, { resend: [arrived] });
  await settled(bundle);
  expect(transfers(agencies)).toEqual([2, 1, 1]);
  expect(
    (await server.admin.request('POST', `/api/jobs/${id}/retry`, { resend: [9999] })).body.errors[0]
      .path,
  ).toBe('resend[0]');

  const events = await server.admin.get(`/api/jobs/${id}/events`);
  const [before, after] = events.filter(({ type }) => type === 'JobRouted').map(({ data }) => data);
  expect([before.rules.rules[0].destination_ids, after.rules]).toEqual([[arrived, failed], rules]);
  expect(after.routes[2]).toMatchObject({
    destination_id: added,
    matched_by: [{ path: 'rules[0]' }],
  });
  expect(events.find(({ type }) => type === 'CopyPrepared')).toMatchObject({
    destination_id: added,
    data: { changes: [{ field: 'headline', before: 'Heat', after: 'Final' }] },
  });
});

test("a destination's retry sends all that failed, while another destination is still being waited for", async () => {
  const agencies = [await open({ password: 'changed' }), await open(DOWN)];
  const bundle = await sendOne(agencies);
  await server.upload(`${bundle.folder}/b.jpg`, await picture());
  const jobs = () => server.admin.get(`/api/jobs?bundle_id=${bundle.id}`);
  await waitFor(async () => (await jobs()).every((job) => statusesOf(job)[0] === 'failed'));

  await server.admin.put(bundle.urls[0], { password: 'changed' });
  expect(await server.admin.post(`${bundle.urls[0]}/retry`)).toEqual({ retried: 2 });
  await waitFor(async () => (await jobs()).every((job) => statusesOf(job)[0] === 'delivered'));
  expect([agencies[0].names(), agencies[0].count('STOR')]).toEqual([['/a.jpg', '/b.jpg'], 2]);
  await server.admin.delete(bundle.urls[1]);
});

test("a destination's retry ends a picture's backoff", async () => {
  const agency = await open({ answer: (verb) => (verb === 'STOR' ? '451 Try later' : undefined) });
  const bundle = await sendOne([agency], { destination: { temp_name: false } });
  const job = await server.admin.jobWhen(bundle.id, 'retrying');
  await waitFor(async () => {
    await server.admin.post(`${bundle.urls[0]}/retry`);
    return (await server.admin.get(`/api/jobs/${job.id}`)).distributions[0].attempts >= 8;
  }, 'eight attempts, which backoff alone would spread over two minutes');
  agency.quirks.answer = undefined;
  await server.admin.post(`${bundle.urls[0]}/retry`);
  expect([(await settled(bundle)).status, agency.names()]).toEqual(['completed', ['/a.jpg']]);
});

test('a paused destination is not contacted, keeps its queue, and nothing in it expires', async () => {
  const agencies = [await open(), await open()];
  const bundle = await bundleFor(server.admin, agencies);
  await server.admin.put(bundle.urls[0], { enabled: false, retry_hours: 0 });
  for (const name of ['a', 'b', 'c'])
    await server.upload(`${bundle.folder}/${name}.jpg`, await picture());
  await waitFor(() => agencies[1].count('RNTO') === 3);
  expect(agencies[0].connections.made).toBe(0);

  await server.admin.put(bundle.urls[0], { enabled: true });
  expect((await server.admin.settledJobs(bundle.id, 3)).map(({ status }) => status)).toEqual(
    Array(3).fill('completed'),
  );
  expect(transfers(agencies)).toEqual([3, 3]);
});

test('a cancel cuts a transfer under way, and a retry sends after all', async () => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  const agency = await open({ midUpload: () => held });
  const bundle = await sendOne(
    [agency],
    {},
    await picture({ grain: true, width: 1200, height: 900 }),
  );
  await waitFor(() => agency.files.size > 0);
  const job = await server.admin.jobWhen(bundle.id, 'pending');

  expect((await server.admin.post(`/api/jobs/${job.id}/cancel`)).status).toBe('cancelled');
  await server.closedWorkflow(job);
  release();
  expect(agency.names()).not.toContain('/a.jpg');
  await server.admin.post(`/api/jobs/${job.id}/retry`);
  expect([(await settled(bundle)).status, agency.names()]).toEqual(['completed', ['/a.jpg']]);
});

test('a new max_connections does not cut a transfer under way', async () => {
  const gate = uploadGate();
  const agency = await open({ midUpload: gate.midUpload });
  const bundle = await sendOne([agency]);
  await waitFor(() => gate.held.length === 1);
  await server.admin.put(bundle.urls[0], { max_connections: 3 });
  // Nothing shows that the old worker's grace has run out, so the transfer has to outlast it.
  setTimeout(gate.release, TIMINGS.shutdownGraceMs + 1000);
  expect([(await settled(bundle)).status, agency.count('STOR')]).toEqual(['completed', 1]);
});

test('deleting a destination or a bundle cancels what waits or is held, by the time it answers', async () => {
  const bundle = await bundleFor(server.admin, [await open(), await open()]);
  await server.admin.put(bundle.urls[0], { enabled: false });
  await server.admin.put(bundle.urls[1], { requirements: [{ field: 'city', operator: 'exists' }] });
  await server.upload(`${bundle.folder}/a.jpg`, await picture());
  const { id } = await server.admin.jobWhen(bundle.id, 'held');
  const statuses = async () => statusesOf(await server.admin.get(`/api/jobs/${id}`));

  await server.admin.delete(bundle.urls[0]);
  expect(await statuses()).toEqual(['cancelled', 'held']);
  await server.admin.delete(`/api/bundles/${bundle.id}`);
  expect(await statuses()).toEqual(['cancelled', 'cancelled']);
});

test('a cancel in Temporal cancels the job', async () => {
  const bundle = await sendOne([await open(DOWN)]);
  const job = await server.admin.jobWhen(bundle.id, 'retrying');
  await server.withTemporal((client) => client.workflow.getHandle(`job-${job.id}`).cancel());
  expect((await settled(bundle)).distributions).toMatchObject([
    { status: 'cancelled', error: 'Cancelled in Temporal' },
  ]);
});

test('the original can be downloaded, and only the owner or the uploader manages a job', async () => {
  const [uploader, member, stranger] = await Promise.all(
    ['uploader', 'member', 'stranger'].map((name) => server.addUser(name)),
  );
  const bundle = await bundleFor(server.admin, [await open()], {
    member_ids: [uploader.id, member.id],
  });
  const bytes = await picture();
  await server.upload(`${bundle.folder}/Zürich "1".jpg`, bytes, uploader.ftp);
  const { id } = await settled(bundle);

  const { body, headers } = await member.api.request('GET', `/api/jobs/${id}/original`);
  expect([body.equals(bytes), headers.get('content-type')]).toEqual([true, 'image/jpeg']);
  const answers = async ({ api }) => {
    const calls = [
      ['GET', 'events'],
      ['GET', 'original'],
      ['POST', 'cancel'],
      ['POST', 'retry'],
    ];
    return (
      await Promise.all(
        calls.map(([method, tail]) => api.request(method, `/api/jobs/${id}/${tail}`)),
      )
    ).map(({ status }) => status);
  };
  expect([await answers(uploader), await answers(member), await answers(stranger)]).toEqual([
    [200, 200, 200, 202],
    [200, 200, 403, 403],
    [404, 404, 404, 404],
  ]);
  expect((await member.api.request('POST', `${bundle.urls[0]}/retry`)).status).toBe(403);
});
