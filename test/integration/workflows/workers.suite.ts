import { randomUUID } from 'node:crypto';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { scriptedAgencies, statusesOf } from '../../support/scripted-agencies';
import { uploadGate } from '../../support/scripted-ftp';
import { waitFor } from '../../support/wait';
import { server } from './server';

const { open, bundleFor } = scriptedAgencies();
const ACTIVITY_QUEUE = 2;
const SCHEDULED = 1;
let frames = 0;

const upload = async ({ folder }) =>
  server.upload(`${folder}/${++frames}.jpg`, await drawPicture({ seed: frames }));
const logged = (message) =>
  server.run.stderr
    .split('\n')
    .filter((line) => line.includes(`"msg":"${message}`))
    .map((line) => JSON.parse(line));
/** Those of the destinations for whose queue Temporal has seen a poller. */
const polled = (ids) =>
  server.withTemporal(async ({ workflowService }) => {
    const found = [];
    for (const id of ids) {
      const queue = {
        namespace: 'default',
        taskQueue: { name: `destination-${id}` },
        taskQueueType: ACTIVITY_QUEUE,
      };
      if ((await workflowService.describeTaskQueue(queue)).pollers.length > 0) found.push(id);
    }
    return found;
  });

test('of 700 destinations only the one with a picture gets a worker, and only for a while', async () => {
  const agency = await open();
  const bundles = await Promise.all(
    Array.from({ length: 14 }, () => bundleFor(server.admin, Array(50).fill(agency))),
  );
  const bundle = bundles.at(-1);
  const [chosen, ...others] = bundle.ids;
  await bundle.sendTo([chosen]);
  const ours = (message) =>
    logged(message)
      .map(({ destinationId }) => destinationId)
      .filter((id) => bundles.some(({ ids }) => ids.includes(id)));
  for (const count of [1, 2]) {
    await upload(bundle);
    expect(statusesOf((await server.admin.settledJobs(bundle.id, count)).at(-1))).toEqual([
      'delivered',
    ]);
    await waitFor(() => ours('Delivery worker retired').length >= count);
  }
  expect(new Set(ours('Delivery worker started'))).toEqual(new Set([chosen]));
  expect(await polled([chosen, ...others.slice(0, 5)])).toEqual([chosen]);
});

test("a paused destination's backlog waits in Temporal, with no worker", async () => {
  const agency = await open();
  const bundle = await bundleFor(server.admin, [agency], { destination: { enabled: false } });
  await upload(bundle);
  const { id } = await server.admin.jobWhen(bundle.id, 'pending');
  const pending = await server.withTemporal((client) =>
    waitFor(
      async () =>
        (await client.workflow.getHandle(`job-${id}`).describe()).raw.pendingActivities[0],
    ),
  );
  expect([pending.state, await polled(bundle.ids)]).toEqual([SCHEDULED, []]);
  await server.admin.put(bundle.urls[0], { enabled: true });
  expect(statusesOf(await server.admin.settledJob(id))).toEqual(['delivered']);
});

test('past the limit destinations take turns, those that are down hold up none, and the log says so', async () => {
  const down = [await open({ greeting: '421 Down' }), await open({ greeting: '421 Down' })];
  const healthy = [await open(), await open(), await open()];
  const bundle = await bundleFor(server.admin, [...down, ...healthy]);
  await upload(bundle);
  await waitFor(() => healthy.every((agency) => agency.count('RNTO') === 1));
  expect(server.run.stderr).toMatch(/\d destinations have pictures waiting, and take turns 2 at/);

  for (const agency of down) agency.quirks.greeting = undefined;
  const [job] = await server.admin.settledJobs(bundle.id, 1);
  expect(statusesOf(job)).toEqual(Array(5).fill('delivered'));
  expect([...down, ...healthy].map((agency) => agency.count('STOR'))).toEqual(Array(5).fill(1));
});

test('a reset to a late event reaches a destination that has no worker any more, even a paused one', async () => {
  const gate = uploadGate();
  const agencies = [
    await open(),
    await open({ midUpload: gate.midUpload, storedReply: '552 No room' }),
  ];
  const bundle = await bundleFor(server.admin, agencies);
  await upload(bundle);
  const job = await server.admin.jobWhen(bundle.id, 'delivered');
  const tasksOf = ({ events }) =>
    events.filter((each) => each.workflowTaskCompletedEventAttributes);
  const history = () =>
    server.withTemporal((client) => client.workflow.getHandle(`job-${job.id}`).fetchHistory());
  // The task that follows the first delivery, while the second is still under way.
  const task = await waitFor(async () => tasksOf(await history())[1]);
  gate.release();
  expect((await server.closedWorkflow(job)).description.status.name).toBe('FAILED');
  await waitFor(() =>
    logged('Delivery worker retired').some((each) => each.destinationId === bundle.ids[1]),
  );

  agencies[1].quirks.storedReply = undefined;
  await server.admin.put(bundle.urls[1], { enabled: false });
  await server.withTemporal(({ workflowService }) =>
    workflowService.resetWorkflowExecution({
      namespace: 'default',
      workflowExecution: { workflowId: `job-${job.id}` },
      workflowTaskFinishEventId: task.eventId,
      requestId: randomUUID(),
    }),
  );
  await server.admin.jobWhen(bundle.id, 'pending');
  await server.admin.put(bundle.urls[1], { enabled: true });
  expect((await server.closedWorkflow(job)).description.status.name).toBe('COMPLETED');
  expect(agencies.map((agency) => agency.count('RNTO'))).toEqual([1, 1]);
});

test('workflows whose jobs are not in the log end, cancelled or not, and hold up no picture', async () => {
  const ids = Array.from({ length: 20 }, (_, index) => `gone-${index}`);
  const endings = await server.withTemporal((client) =>
    Promise.all(
      ids.map(async (id, index) => {
        const workflow = await client.workflow.start('processPicture', {
          workflowId: `job-${id}`,
          taskQueue: 'pictures',
          args: [id],
        });
        if (index < 16) await workflow.cancel().catch(() => undefined);
        await workflow.result().catch(() => undefined);
        return (await workflow.describe()).status.name;
      }),
    ),
  );
  for (const ending of endings) expect(['CANCELLED', 'FAILED']).toContain(ending);
  for (const id of ids) await waitFor(() => logged(`Job ${id} is not in the event log`).length > 0);

  const bundle = await bundleFor(server.admin, [await open()]);
  await upload(bundle);
  expect(await server.admin.settledJobs(bundle.id, 1)).toMatchObject([{ status: 'completed' }]);
});
