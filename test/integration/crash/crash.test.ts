import fc from 'fast-check';
import { sharedServer } from '../../support/imagebundle';
import { scriptedAgencies } from '../../support/scripted-agencies';
import { waitFor } from '../../support/wait';
import { crashesOf } from './crashes';
import { atCommand, startCameras, watchArrivals } from './traffic';

const ROUNDS = Number(process.env.IMAGEBUNDLE_TEST_CRASH_ROUNDS || 4);
const SEED = Number(process.env.IMAGEBUNDLE_TEST_CRASH_SEED || 1);
const CAPTION = 'Rewritten for the last agency';
const PATIENCE_MS = 120_000;

// With the real waits, as it reports how long work takes to resume.
const server = sharedServer({ TEST_TIMINGS: '' });
const { open, bundleFor } = scriptedAgencies();
const crashes = crashesOf(server);

/** Each kind comes once in every four rounds. A moment is a count of FTP commands, so it falls inside a delivery. */
function plan() {
  const kinds = Object.keys(crashes);
  const seeded = { seed: SEED, numRuns: ROUNDS, unbiased: true };
  const order = fc.sample(fc.shuffledSubarray(kinds, { minLength: kinds.length }), seeded).flat();
  const moments = fc.sample(fc.integer({ min: 1, max: 40 }), seeded);
  return moments.map((moment, round) => ({ kind: order[round], moment }));
}

async function allJobs() {
  // A long run outlasts a token.
  const api = await server.anonymous.logIn('admin', server.settings.ADMIN_PASSWORD);
  const jobs = [];
  for (let path = '/api/jobs?limit=1000'; path;) {
    const { body, headers } = await api.request('GET', path);
    jobs.push(...body);
    path = /<[^>]*?(\/api\/[^>]+)>; rel="next"/.exec(headers.get('link') ?? '')?.[1];
  }
  return jobs;
}

async function runningWorkflows() {
  const query = 'ExecutionStatus = "Running"';
  return (await server.withTemporal((client) => client.workflow.count(query))).count;
}

async function isAllFinished() {
  return (await runningWorkflows()) === 0 && (await allJobs()).every((job) => job.completed_at);
}

function isRewriteOf(original, copy) {
  const scan = original.subarray(original.indexOf(Buffer.from([0xff, 0xda])));
  return copy.includes(CAPTION) && copy.subarray(-scan.length).equals(scan);
}

const longest = (delays) => `${(delays.reduce((a, b) => Math.max(a, b), 0) / 1000).toFixed(1)} s`;

test(
  `no picture is lost in ${ROUNDS} rounds of kill -9 under load`,
  async () => {
    const agencies = [await open(), await open(), await open()];
    const arrivals = agencies.map(watchArrivals);
    const bundle = await bundleFor(server.admin, agencies);
    await bundle.sendTo(bundle.ids, {
      [bundle.ids[2]]: [{ field: 'caption', operation: 'set', value: CAPTION }],
    });

    const { pictures, stop } = startCameras(server, bundle.folder);
    const flowsSince = (time) =>
      [...pictures].some(([path, { shotAt }]) => shotAt > time && arrivals[0].has(path));
    const rounds = [];
    try {
      for (const { kind, moment } of plan()) {
        let killedAt;
        await atCommand(agencies, moment, () => ((killedAt = Date.now()), crashes[kind]()));
        // What the kill interrupted is not waited for, so the next one also hits its recovery.
        await waitFor(() => flowsSince(killedAt), `work after killing ${kind}`, PATIENCE_MS);
        rounds.push({ kind, killedAt, resumedAfter: Date.now() - killedAt });
      }
    } finally {
      await stop();
    }

    const accepted = [...pictures].filter(([, { acceptedAt }]) => acceptedAt);
    const lost = () => accepted.filter(([path]) => !arrivals.every((each) => each.has(path)));
    // Giving up is not the failure: the figures and the checks below say more.
    await waitFor(() => lost().length === 0, 'every picture', PATIENCE_MS)
      .then(() => waitFor(isAllFinished, 'every job'))
      .catch(() => undefined);
    const finishedAfter = Date.now() - rounds.at(-1).killedAt;

    const copies = arrivals.flatMap((each) => [...each.values()]);
    const waits = accepted.flatMap(([path, { acceptedAt }]) =>
      arrivals.map((each) => (each.get(path)?.[0].at ?? Date.now()) - acceptedAt),
    );
    const report = [
      `${ROUNDS} crashes (seed ${SEED}), ${accepted.length} pictures, ${agencies.length} destinations`,
      `Lost: ${lost().length}`,
      `Sent again: ${copies.flat().length - copies.length} of ${copies.length} deliveries`,
      `Longest wait from a 226 to an arrival, over any number of crashes: ${longest(waits)}`,
      `From the last kill (${rounds.at(-1).kind}) until every job had finished: ${longest([finishedAfter])}`,
      'Longest time from a kill until a picture shot after it arrived:',
      ...Object.keys(crashes).map((kind) => {
        const ofKind = rounds.filter((round) => round.kind === kind);
        return `  ${kind}: ${longest(ofKind.map(({ resumedAfter }) => resumedAfter))}`;
      }),
    ];
    process.stdout.write(`${report.join('\n')}\n`);

    expect(accepted.length).toBeGreaterThanOrEqual(ROUNDS);
    expect(lost().map(([path]) => path)).toEqual([]);
    for (const [index, arrived] of arrivals.entries()) {
      const isRight = index === 2 ? isRewriteOf : (original, copy) => copy.equals(original);
      const wrong = [...arrived].filter(
        ([path, [first, ...repeats]]) =>
          !pictures.has(path) ||
          !isRight(pictures.get(path).bytes, first.bytes) ||
          repeats.some(({ bytes }) => !bytes.equals(first.bytes)),
      );
      expect(wrong.map(([path]) => path)).toEqual([]);
      // Nothing was removed again, and no temporary file is left.
      expect(agencies[index].names()).toEqual([...arrived.keys()].sort());
    }
    const jobs = await allJobs();
    expect(jobs.filter(({ status }) => status !== 'completed')).toEqual([]);
    expect(jobs.map(({ filename }) => filename)).toEqual(
      expect.arrayContaining(accepted.map(([, { name }]) => name)),
    );
    expect(await runningWorkflows()).toBe(0);
  },
  (ROUNDS + 2) * PATIENCE_MS,
);
