// The model of test/unit/pictures, against the running product and what its agencies receive.
import { randomUUID } from 'node:crypto';
import { temporal } from '@temporalio/proto';
import fc from 'fast-check';
import {
  AGENCIES,
  PictureModel,
  REQUIREMENTS,
  rulesFor,
  steps,
  VERSIONS,
} from '../../support/picture-model';
import { waitFor } from '../../support/wait';
import { DOWN, matches, REFUSING } from './match';
import { server } from './server';

const openMatch = matches();
const { EVENT_TYPE_WORKFLOW_TASK_COMPLETED } = temporal.api.enums.v1.EventType;
const QUIRKS = { up: {}, down: DOWN, refusing: REFUSING };

async function openWorld() {
  const match = await openMatch(AGENCIES.map(() => ({})));
  await server.admin.put(`/api/bundles/${match.id}`, rulesFor(match.ids));
  await server.admin.put(match.urls[1], { requirements: REQUIREMENTS[1] });
  const states = AGENCIES.map(() => 'up');
  const jobs = () => server.admin.get(`/api/jobs?bundle_id=${match.id}`);
  const isRouted = async (id) => {
    const types = (await server.admin.get(`/api/jobs/${id}/events`)).map(({ type }) => type);
    return /JobRouted|RoutingCancelled/.test(
      types.findLast((type) => /Rout|RetryRequested/.test(type)),
    );
  };
  return {
    ...match,
    jobs,
    isRouted,
    upload(version) {
      const { person, headline } = VERSIONS[version];
      const tags = {
        'XMP-iptcExt:PersonInImage': person,
        ...(headline && { 'XMP-photoshop:Headline': headline }),
      };
      return match.upload(`Version ${version}`, { tags });
    },
    async command(name, id, body) {
      const { status, body: answer } = await match.act(id, name, body);
      return status < 300 ? 'done' : answer.code;
    },
    async setServer(agency, state) {
      states[agency] = state;
      Object.assign(
        match.agencies[agency].quirks,
        { greeting: undefined, password: 'right' },
        QUIRKS[state],
      );
      match.agencies[agency].hangUp();
      await server.admin.post(`${match.urls[agency]}/retry`);
    },
    reset: (id) =>
      server.withTemporal(async (client) => {
        const workflowId = `job-${id}`;
        const task = await waitFor(async () => {
          const { events } = await client.workflow.getHandle(workflowId).fetchHistory();
          return events.find(({ eventType }) => eventType === EVENT_TYPE_WORKFLOW_TASK_COMPLETED);
        });
        await client.workflowService.resetWorkflowExecution({
          namespace: 'default',
          workflowExecution: { workflowId },
          workflowTaskFinishEventId: task.eventId,
          requestId: randomUUID(),
        });
      }),
    /** Until nothing waits for a server that is up. One that has just begun to refuse gets some more tries. */
    rest: () =>
      waitFor(async () => {
        const before = await jobs();
        for (const { id, distributions } of before) {
          const waiting = distributions.filter(
            ({ status }) => status === 'pending' || status === 'retrying',
          );
          const isBusy = waiting.some(
            ({ destination_id }) => states[match.ids.indexOf(destination_id)] === 'up',
          );
          if (isBusy || !(await isRouted(id))) return false;
        }
        return JSON.stringify(before) === JSON.stringify(await jobs());
      }, 'the work to be done'),
  };
}

const plans = fc.sample(
  fc.array(steps, { minLength: 14, maxLength: 14 }),
  Number(process.env.IMAGEBUNDLE_TEST_RUNS ?? 5),
);

test.each(plans.map((plan) => [plan]))('the five promises hold for plan %#', async (plan) => {
  const world = await openWorld();
  const model = new PictureModel(world);
  const duplicates = new Set();
  async function look() {
    await world.rest();
    for (const [agency, captions] of (await world.received()).entries()) {
      for (const caption of captions.slice(model.received[agency].length)) {
        model.maySend(agency, Number(caption.at(-1)));
        model.arrived(agency, Number(caption.at(-1)));
      }
    }
    for (const { id, distributions } of await world.jobs()) {
      for (const { destination_id, status } of distributions) {
        const key = `${id} ${destination_id}`;
        if (status === 'duplicate' && !duplicates.has(key))
          model.saidDuplicate(world.ids.indexOf(destination_id), id);
        duplicates[status === 'duplicate' ? 'add' : 'delete'](key);
      }
    }
  }
  const atTheEnd = AGENCIES.map((agency) => ({ type: 'server', agency, state: 'up' }));
  for (const step of [{ type: 'upload', version: 0 }, ...plan, ...atTheEnd]) {
    await model.take(step);
    await look();
  }
  await model.checkAtRest();
});
