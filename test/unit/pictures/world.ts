import { pino } from 'pino';
import { JobCommands } from '../../../src/application/jobs/commands';
import { JobLog } from '../../../src/application/log/job-log';
import { StreamWatch } from '../../../src/application/log/stream-watch';
import { openStreams } from '../../../src/application/log/streams';
import { PictureLog } from '../../../src/application/pictures/picture-log';
import { readFacts } from '../../../src/application/pipeline/delivery-facts';
import { Embargoes } from '../../../src/application/pipeline/embargoes';
import { createPreparation } from '../../../src/application/pipeline/preparation';
import { Intake } from '../../../src/application/uploads/intake';
import { NO_CAPTIONING } from '../../../src/domain/captions/captioning';
import { NO_CODES } from '../../../src/domain/captions/codes';
import { RevisionConflict } from '../../../src/stores/event-store';
import { checkForDestination } from '../../../src/domain/deliveries/destination-check';
import { nextStep } from '../../../src/domain/deliveries/next-step';
import { isWaiting } from '../../../src/domain/jobs/distribution';
import { jobView } from '../../../src/domain/jobs/view';
import { REQUIREMENTS, rulesFor, VERSIONS } from '../../support/picture-model';

const ADMIN = { id: 1, username: 'admin', isAdmin: true };
const UP = { closedUntil: 0, hasUntried: false, slowRetries: 0 };

/**
 * The deciders with the commands and steps that call them. Test doubles stand for the event store,
 * the files, the agencies and Temporal: `work` lists what could happen next, for the test to choose.
 */
export async function openWorld(observer, duplicates = 'same_name') {
  const ids = [1, 2, 3];
  const stored = new Map();
  const store = {
    readStream: async (stream, from = 0) => (stored.get(stream) ?? []).slice(from),
    async append(stream, revision, events) {
      if ((stored.get(stream) ?? []).length !== revision + 1)
        throw new RevisionConflict(stream, revision);
      stored.set(stream, [...(stored.get(stream) ?? []), ...events]);
      for (const { type, data } of events)
        if (type === 'DeliverySkipped' && data.status === 'duplicate')
          observer.saidDuplicate(ids.indexOf(data.destinationId), data.jobId);
    },
  };
  const streams = openStreams(store);
  const jobs = new JobLog(streams.jobs);
  /** By job: the step that its workflow runs next, and its run. */
  const workflows = new Map();
  const start = ({ id }) =>
    workflows.set(id, {
      ...(workflows.get(id) ?? { run: 'first', first: 'first' }),
      next: 'extract',
    });
  const runner = { urlOf: () => null, startInBackground: start, wake: async (job) => start(job) };
  const readingOf = ({ sha256 }) => {
    const { person, ...rest } = VERSIONS[sha256];
    return { metadata: { persons_shown: [person], ...rest }, unreadable: {}, warnings: [] };
  };
  const check = (job, _copy, destination) =>
    checkForDestination(destination, {
      filename: job.filename,
      rewritten: async () => readingOf(job),
    });
  const deps = {
    streams,
    jobs,
    workflows: runner,
    log: pino({ level: 'silent' }),
    originals: { keep() {}, pathOf: (id) => id },
    codes: { of: async () => NO_CODES },
    captioner: {
      subjectOf: (job) => job,
      editsOf: async (job) => job,
      caption: async (job) => ({ reading: readingOf(job), captioning: NO_CAPTIONING }),
    },
    copies: {
      make: async () => ({ changed: false, changes: [], warnings: [] }),
      checkForDestination: check,
      discard() {},
    },
    demand: { expect() {} },
    servers: { of: () => ({ outage: {} }) },
  };
  const pictures = new PictureLog(deps);
  const embargoes = new Embargoes({ streams, pictures });
  let run;
  const preparation = createPreparation({ ...deps, pictures, embargoes }, () => ({
    id: run,
    attempt: 1,
  }));
  const commands = new JobCommands({ ...deps, pictures });
  const intake = new Intake({ ...deps, pictures });

  const at = new Date().toISOString();
  await streams.users.execute('all', () => [
    { type: 'UserCreated', at, userId: 1, settings: ADMIN },
  ]);
  const settings = { ownerId: 1, memberIds: [], editorIds: [], duplicates, rules: rulesFor(ids) };
  await streams.bundles.execute(1, () => [
    { type: 'BundleCreated', at, bundleId: 1, settings },
    ...ids.map((destinationId, index) => ({
      ...{ type: 'DestinationCreated', at, bundleId: 1, destinationId },
      settings: {
        name: `Agency ${index}`,
        enabled: true,
        retryHours: 24,
        filenameTemplate: null,
        requirements: REQUIREMENTS[index],
      },
    })),
  ]);

  const servers = ids.map(() => 'up');
  /** By agency: the job whose transfer is past the point at which it could be cut. */
  const landing = new Map();

  async function advance(id) {
    const workflow = workflows.get(id);
    const { next } = workflow;
    run = workflow.run;
    workflow.next = { extract: 'evaluate', evaluate: 'transform', transform: 'finish' }[next];
    const result = await preparation[next](id, workflow.first);
    if (next === 'finish' && !result.ended) workflow.next = 'extract';
  }

  async function stepOf(jobId, agency) {
    const facts = await readFacts(
      streams,
      { jobId, destinationId: ids[agency] },
      new StreamWatch(),
    );
    const step = nextStep(facts, UP, Date.now());
    return step.action === 'check'
      ? nextStep(facts, UP, Date.now(), await check(facts.job, null, step.owed.destination))
      : step;
  }

  async function record(jobId, outcome) {
    await pictures.settle(await jobs.recordOutcome(jobId, outcome));
  }

  async function deliveryWork(job, agency) {
    const destinationId = ids[agency];
    const step = await stepOf(job.id, agency);
    if (step.outcome) return [() => record(job.id, step.outcome)];
    if (step.action !== 'send' || servers[agency] === 'down' || landing.has(agency)) return [];
    const failure = {
      type: 'DeliveryFailed',
      destinationId,
      error: '530',
      runId: workflows.get(job.id).run,
    };
    if (servers[agency] === 'refusing') return [() => record(job.id, failure)];
    return [() => (observer.maySend(agency, job.sha256, job.id), landing.set(agency, job))];
  }

  async function land(agency, job) {
    landing.delete(agency);
    observer.arrived(agency, job.sha256);
    await record(job.id, {
      type: 'PictureDelivered',
      destinationId: ids[agency],
      remotePath: '/a.jpg',
    });
  }

  return {
    ids,
    async work() {
      const all = [...landing].map(
        ([agency, job]) =>
          () =>
            land(agency, job),
      );
      for (const [id, { next }] of workflows) {
        const job = await jobs.load(id);
        const waiting = job.distributions.filter(isWaiting);
        const isBusy = waiting.length > 0 || [...landing.values()].some((each) => each.id === id);
        if (next && !(next === 'finish' && isBusy)) all.push(() => advance(id));
        for (const { destinationId } of waiting)
          all.push(...(await deliveryWork(job, ids.indexOf(destinationId))));
      }
      return all;
    },
    async upload(version) {
      const picture = { sha256: version, imageDigest: 'image' };
      return (await intake.makeJob({ userId: 1 }, 1, 'a.jpg', picture)).id;
    },
    command: (name, id, body) =>
      commands[name](ADMIN, id, body).then(
        () => 'done',
        (error) => error.code ?? Promise.reject(error),
      ),
    job: async (id) => jobView(await jobs.load(id), null),
    isRouted: async (id) => (await jobs.load(id)).routed,
    setServer: (agency, state) => void (servers[agency] = state),
    reset: (id) =>
      void workflows.set(id, { first: 'first', run: `${workflows.get(id).run}+`, next: 'extract' }),
  };
}
