import { randomUUID } from 'node:crypto';
import { photographers } from '../../support/photographers';
import { statusesOf } from '../../support/scripted-agencies';
import { waitFor } from '../../support/wait';
import { HOUR, inMs, server, withSettings } from './server';

const { photographer, open, tagsOf } = photographers(server);

/** A picture that the wire has, and that waits for the paper. */
async function embargoed(embargo) {
  const [ann, wire, paper] = [await photographer(), await open(), await open()];
  const bundle = await ann.bundle([wire, withSettings(paper, embargo)]);
  const job = await ann.upload(bundle, 'a.jpg', { caption: 'Femke Kop' });
  const waits = (until, id = job.id) =>
    waitFor(async () => {
      expect((await ann.api.get(`/api/jobs/${id}`)).distributions).toMatchObject([
        { status: 'delivered' },
        { status: 'scheduled', next_attempt_at: until },
      ]);
      return true;
    });
  const after = (minutes) => new Date(Date.parse(job.created_at) + minutes * 60_000).toISOString();
  return { ann, paper, bundle, job, url: bundle.urls[1], waits, after };
}

test('no retry, send or reset passes an embargo, and it takes no connection', async () => {
  const not_before = inMs(HOUR);
  const { ann, paper, bundle, job, url, waits } = await embargoed({ not_before });
  await waits(not_before);
  const send = () =>
    ann.api.request('POST', `/api/jobs/${job.id}/send`, { destination_ids: [bundle.ids[1]] });
  await ann.api.request('POST', `/api/jobs/${job.id}/retry`);
  await ann.api.request('POST', `${url}/retry`);
  await send();
  await ann.api.post(`/api/jobs/${job.id}/cancel`);
  expect((await send()).status).toBeLessThan(300);
  await waits(not_before);
  await server.withTemporal(async ({ workflow, workflowService }) => {
    const workflowId = `job-${job.id}`;
    const sleeping = () =>
      waitFor(async () => {
        const { events } = await workflow.getHandle(workflowId).fetchHistory();
        const count = (key) => events.filter((each) => each[key]).length;
        return (
          count('timerStartedEventAttributes') > count('timerCanceledEventAttributes') && events
        );
      });
    await workflowService.resetWorkflowExecution({
      namespace: 'default',
      workflowExecution: { workflowId },
      workflowTaskFinishEventId: (await sleeping()).find(
        (each) => each.workflowTaskCompletedEventAttributes,
      ).eventId,
      requestId: randomUUID(),
    });
    await sleeping();
  });
  await waits(not_before);
  expect(paper.connections.made).toBe(0);

  await ann.api.put(url, { not_before: null });
  expect(statusesOf(await ann.api.settledJob(job.id))).toEqual(['delivered', 'delivered']);
  expect(paper.arrivals).toHaveLength(1);
});

test('it follows both settings, counts from the first upload, and lets only the current version go', async () => {
  const { ann, paper, bundle, job, url, waits, after } = await embargoed({ delay_minutes: 10 });
  await waits(after(10));
  const edit = await ann.api.post(`/api/jobs/${job.id}/edit`, { fields: { caption: 'Femke Kok' } });
  await waits(after(10), edit.id);
  await ann.api.put(url, { delay_minutes: 20, not_before: after(15) });
  await waits(after(20), edit.id);

  const soon = inMs(1500);
  await ann.api.put(url, { delay_minutes: 0, not_before: soon });
  const [, current] = await ann.api.settledJobs(bundle.id, 2);
  expect(current.distributions[1].delivered_at >= soon).toBe(true);
  expect(paper.arrivals).toHaveLength(1);
  expect((await tagsOf(paper.files.get('/a.jpg')))['XMP-dc:Description']).toBe('Femke Kok');
});

test('a picture that is withdrawn under embargo never goes, and one that waits is caught by a new embargo', async () => {
  const { ann, paper, bundle, job, url, waits, after } = await embargoed({ delay_minutes: 10 });
  await waits(after(10));
  await ann.api.post(`/api/jobs/${job.id}/withdraw`);
  await ann.api.put(url, { delay_minutes: 0, enabled: false });
  const next = await ann.upload(bundle, 'b.jpg');
  await ann.api.jobWhen(bundle.id, 'delivered');
  await ann.api.put(url, { not_before: after(60), enabled: true });
  await waits(after(60), next.id);
  expect(paper.names()).toEqual([]);
  await ann.api.put(url, { not_before: null });
  await ann.api.settledJobs(bundle.id, 2);
  expect(paper.names()).toEqual(['/b.jpg']);
});

test('a time must say its zone', async () => {
  const { ann, url } = await embargoed({ delay_minutes: 1 });
  const { status, body } = await ann.api.request('PUT', url, { not_before: '2030-06-01T18:00' });
  expect([status, JSON.stringify(body)]).toEqual([422, expect.stringContaining('zone')]);
  const saved = await ann.api.put(url, { not_before: '2030-06-01T18:00:00+02:00' });
  expect(saved.not_before).toBe('2030-06-01T16:00:00.000Z');
  await ann.api.delete(url);
});
