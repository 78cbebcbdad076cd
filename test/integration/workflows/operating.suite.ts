import { drawPicture } from '../../../src/cli/demo/pictures';
import { scriptedAgencies } from '../../support/scripted-agencies';
import { waitFor } from '../../support/wait';
import { server } from './server';

const { open, bundleFor } = scriptedAgencies();

async function found(query) {
  return server.withTemporal(async (client) => {
    const ids = [];
    for await (const { workflowId } of client.workflow.list({ query })) ids.push(workflowId);
    return ids.sort();
  });
}

test('workflows are found by file name and by bundle, from the very first', async () => {
  const [one, two] = [
    await bundleFor(server.admin, [await open()]),
    await bundleFor(server.admin, [await open()]),
  ];
  await server.upload(`${one.folder}/Zürich 1.jpg`, await drawPicture({ seed: 1 }));
  await server.upload(`${two.folder}/b.jpg`, await drawPicture({ seed: 2 }));
  const [first] = await server.admin.settledJobs(one.id, 1);
  const [second] = await server.admin.settledJobs(two.id, 1);
  await waitFor(async () => (await found('')).length === 2);

  expect(await found('Filename = "Zürich 1.jpg"')).toEqual([`job-${first.id}`]);
  expect(await found(`BundleId = ${two.id}`)).toEqual([`job-${second.id}`]);
});

test('a terminated workflow is started again, and its picture arrives once', async () => {
  const agency = await open({ greeting: '421 Down for maintenance' });
  const bundle = await bundleFor(server.admin, [agency]);
  await server.upload(`${bundle.folder}/a.jpg`, await drawPicture({ seed: 3 }));
  const job = await server.admin.jobWhen(bundle.id, 'retrying');
  await server.withTemporal((client) => client.workflow.getHandle(`job-${job.id}`).terminate());
  await waitFor(async () => (await found(`BundleId = ${bundle.id}`)).length === 2);

  agency.quirks.greeting = undefined;
  await server.admin.post(`${bundle.urls[0]}/retry`);
  const [{ status }] = await server.admin.settledJobs(bundle.id, 1);
  expect([status, agency.names(), agency.count('STOR')]).toEqual(['completed', ['/a.jpg'], 1]);
});

test('a delivery ends in Temporal at its first attempt, while another destination keeps waiting', async () => {
  const bundle = await bundleFor(server.admin, [await open(), await open(), await open()]);
  await server.admin.put(bundle.urls[2], { enabled: false });
  await server.upload(`${bundle.folder}/a.jpg`, await drawPicture({ seed: 4 }));
  const [job] = await server.admin.get(`/api/jobs?bundle_id=${bundle.id}`);
  const eventsOf = (kind, { events }) =>
    events.flatMap((each) => each[`${kind}EventAttributes`] ?? []);
  await server.withTemporal(async (client) => {
    const handle = client.workflow.getHandle(`job-${job.id}`);
    await waitFor(
      async () => eventsOf('activityTaskCompleted', await handle.fetchHistory()).length === 2,
    );
  });

  await server.admin.put(bundle.urls[2], { enabled: true });
  const { failure, history } = await server.closedWorkflow(job);
  expect(failure).toBeUndefined();
  expect(eventsOf('activityTaskStarted', history).map(({ attempt }) => attempt)).toEqual([1, 1, 1]);
});
