// Records workflow histories from the built server into test/fixtures/histories/LABEL.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { homedir, hostname } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { historyToJSON } from '@temporalio/common/lib/proto-utils';
import { format } from 'prettier';
import { deadAgency, healthyAgency } from '../bench/support/agencies.mjs';
import { pictureSource } from '../bench/support/pictures.mjs';
import { startImageBundle } from '../bench/support/server.mjs';
import { onStage, until } from '../bench/support/stage.mjs';

const root = resolve(fileURLToPath(import.meta.url), '../..');
const [label = ''] = process.argv.slice(2);
const target = join(root, 'test/fixtures/histories', label);
if (!/^\w[\w.-]*$/.test(label) || existsSync(target)) {
  console.error('Usage: record-histories.mjs LABEL, with a label that has no histories yet');
  process.exit(1);
}

/** Takes out what tells of the recording machine. A replay reads none of it. */
function neutral(key, value) {
  if (key === 'stackTrace') return undefined;
  if (key === 'identity') return 'imagebundle';
  return value?.kind === 'TASK_QUEUE_KIND_STICKY' ? { ...value, name: 'sticky' } : value;
}

await onStage(async (stage) => {
  const server = await startImageBundle(stage);
  const { api } = server;
  const [camera, temporal] = [await server.camera(), await server.temporal()];
  const nextPicture = pictureSource();
  const right = (await healthyAgency(stage, 'Healthy')).destination;
  const wrong = { ...right, name: 'Wrong password', password: 'wrong' };
  const dead = (await deadAgency(stage, 'Dead')).destination;
  const histories = new Map();

  /** Uploads a picture, and waits until its deliveries have these statuses. */
  async function send(destinations, statuses) {
    const { id, folder, destinationIds } = await server.addBundle('Recording', destinations);
    const { name, bytes } = await nextPicture();
    await camera.upload(`${folder}/${name}`, bytes);
    const reaches = (wanted) =>
      until(wanted, async () => {
        const [job] = await api.get(`/api/jobs?bundle_id=${id}`);
        return job.distributions.map(({ status }) => status).join() === wanted && job;
      });
    const job = await reaches(statuses);
    const workflow = temporal.workflow.getHandle(`job-${job.id}`);
    return {
      workflow,
      reaches,
      command: (verb) => api.post(`/api/jobs/${job.id}/${verb}`),
      correct: (index, changes = right) =>
        api.put(`/api/destinations/${destinationIds[index]}`, changes),
      async keep(as, status) {
        await until(as, async () => (await workflow.describe()).status.name === status);
        histories.set(as, await workflow.fetchHistory());
        return histories.get(as);
      },
    };
  }

  const transforms = [{ field: 'caption', operation: 'set', value: 'Final' }];
  const rewritten = { ...(await healthyAgency(stage, 'Rewritten')).destination, transforms };
  const completed = await send([right, rewritten], 'delivered,delivered');
  await completed.keep('completed', 'COMPLETED');

  for (const [which, index] of Object.entries({ first: 0, last: -1 })) {
    const failed = await send([right, wrong], 'delivered,failed');
    const { events } = await failed.keep('failed', 'FAILED');
    await failed.correct(1);
    const tasks = events.filter((event) => event.workflowTaskCompletedEventAttributes);
    await temporal.workflowService.resetWorkflowExecution({
      namespace: 'default',
      workflowExecution: { workflowId: failed.workflow.workflowId },
      workflowTaskFinishEventId: tasks.at(index).eventId,
      requestId: randomUUID(),
    });
    await failed.keep(`reset-to-${which}-task`, 'COMPLETED');
  }

  // The dead destination keeps the workflow running, so the retry reaches it as a signal.
  const retried = await send([wrong, dead], 'failed,retrying');
  await retried.correct(0);
  await retried.command('retry');
  await retried.reaches('delivered,retrying');
  await retried.correct(1);
  await retried.keep('retried-by-signal', 'COMPLETED');

  const cancelled = await send([right, dead], 'delivered,retrying');
  await cancelled.command('cancel');
  await cancelled.keep('cancelled-by-api', 'COMPLETED');

  const stopped = await send([right, dead], 'delivered,retrying');
  await stopped.workflow.cancel();
  await stopped.keep('cancelled-in-temporal', 'CANCELLED');

  const embargoed = await send(
    [right, { ...right, name: 'Later', delay_minutes: 10 }],
    'delivered,scheduled',
  );
  await embargoed.correct(1, {
    delay_minutes: 0,
    not_before: new Date(Date.now() + 2000).toISOString(),
  });
  await embargoed.keep('embargo-moved-and-ended', 'COMPLETED');

  // A channel that cannot be reached at first, so that its alert is tried again.
  let calls = 0;
  const hook = createServer((_request, response) =>
    response.writeHead(++calls > 1 ? 200 : 500).end(),
  );
  await once(hook.listen(0, '127.0.0.1'), 'listening');
  stage.defer(() => hook.close().closeAllConnections());
  const url = `http://127.0.0.1:${hook.address().port}`;
  await api.post('/api/alerts', { type: 'webhook', url, causes: ['picture_delivered'] });
  await send([right], 'delivered');
  const alerts = await until('the alert', async () => {
    const query = "WorkflowType='sendAlerts' AND ExecutionStatus='Completed'";
    for await (const { workflowId } of temporal.workflow.list({ query })) return workflowId;
  });
  histories.set('alert-tried-again', await temporal.workflow.getHandle(alerts).fetchHistory());

  await mkdir(target, { recursive: true });
  for (const [name, history] of histories) {
    const json = JSON.stringify(JSON.parse(historyToJSON(history)), neutral);
    const trace = [`@${hostname()}`, root, `${homedir()}/`, stage.folder].find((each) =>
      json.includes(each),
    );
    if (trace) throw new Error(`The history "${name}" still mentions ${trace}`);
    await writeFile(
      join(target, `${name}.json`),
      await format(json, { parser: 'json', printWidth: 100 }),
    );
    console.log(`${name}: ${history.events.length} events`);
  }
});
