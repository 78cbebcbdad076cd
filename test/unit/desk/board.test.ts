import { agenciesOf, idsOf } from '../../../src/desk/api/agencies';
import { retryAll } from '../../../src/desk/api/picture-commands';
import { countHref, filterOf } from '../../../src/desk/board/address';
import { totalOf } from '../../../src/desk/destinations/agency-health';
import { matches } from '../../../src/desk/live/filter';
import { mergeJobs } from '../../../src/desk/live/merge';
import { isWithinReach } from '../../../src/desk/picture/reach';
import { verdictOn } from '../../../src/desk/words/problems';
import { progressOf } from '../../../src/desk/words/statuses';

const job = (id, status = 'completed', more = {}) => ({
  id,
  status,
  picture_id: `picture ${id}`,
  replaced_by: null,
  created_at: `2026-02-14T18:00:0${id}.000Z`,
  bundle_id: 1,
  user_id: 1,
  filename: `${id}.jpg`,
  error: null,
  metadata: {},
  troubles: [],
  near_misses: [],
  distributions: [],
  ...more,
});
/** To destinations 1, 2 and so on. */
const to = (...statuses) => ({
  distributions: statuses.map((status, index) => ({
    destination_id: index + 1,
    destination_name: `Agency ${index + 1}`,
    status,
    cause: status === 'cancelled' ? 'by_user' : null,
  })),
});

describe('live updates over pages that were read', () => {
  const merged = (page, updates, filter = {}) =>
    mergeJobs([{ askedAt: 10, ...page }], updates, filter).map(
      ({ id, status }) => `${id} ${status}`,
    );
  const heard = (...jobs) => jobs.map((each) => ({ job: each, at: 11 }));

  it('keeps an update that overtook a slow page, and drops one from before a lost connection', () => {
    const jobs = [job(2, 'processing'), job(1, 'completed')];
    const updates = [
      { job: job(2, 'failed'), at: 11 },
      { job: job(1, 'processing'), at: 9 },
    ];
    expect(merged({ jobs }, updates)).toEqual(['2 failed', '1 completed']);
  });

  it('adds what comes to match the filter, and removes what no longer does', () => {
    const updates = heard(
      job(1, 'completed'),
      job(2, 'failed'),
      job(3, 'failed', { bundle_id: 2 }),
    );
    expect(
      merged({ jobs: [job(1, 'failed')] }, updates, { status: 'failed', bundleId: 1 }),
    ).toEqual(['2 failed']);
  });

  it('searches arrivals as the server does', () => {
    const updates = heard(
      job(1),
      job(2, 'pending', { metadata: { persons_shown: ['Zoë Müller'] } }),
    );
    expect(merged({ jobs: [] }, updates, { search: 'MULLER zoe' })).toEqual(['2 pending']);
  });

  it('leaves a picture older than the last page to its own page, so the list has no gap', () => {
    expect(merged({ jobs: [job(5)], next: 'cursor' }, heard(job(1)))).toEqual(['5 completed']);
    expect(merged({ jobs: [job(5)] }, heard(job(1)))).toEqual(['5 completed', '1 completed']);
  });

  it('shows a picture once, by its current job', () => {
    const correction = job(2, 'pending', { picture_id: 'picture 1' });
    expect(merged({ jobs: [job(1)] }, heard(correction))).toEqual(['2 pending']);
    const calledOff = { ...correction, replaced_by: 1 };
    expect(merged({ jobs: [correction] }, heard(calledOff, job(1)))).toEqual(['1 completed']);
  });
});

describe('the address', () => {
  const picture = job(1, 'processing', {
    ...to('delivered', 'failed', 'retrying'),
    troubles: ['under_way'],
  });
  it.each([
    ['status=failed', true],
    ['status=held', false],
    ['status=waiting', true],
    ['status=not_delivered', false],
    ['status=delivered', false],
    ['status=delivered&agency=1', true],
    ['status=failed&agency=1,3', false],
    ['status=waiting&agency=2', false],
    ['agency=9,3', true],
    ['agency=9', false],
    ['photographer=2', false],
    ['from=2026-02-16', false],
    ['to=2026-02-12', false],
    ['from=2026-02-13&to=2026-02-16', true],
    ['bundle=x&agency=-1,1e3&status=odd&from=soon&to=0002-01-01', true],
  ])('%s lists a picture that is delivered, failed and waiting: %s', (search, isListed) =>
    expect(matches(picture, filterOf(search))).toBe(isListed),
  );

  it('keeps only the bundle and the view for a count', () =>
    expect(countHref({ trouble: 'held.1.2' }, 'q=x&bundle=1&from=2026-01-01&view=grid')).toBe(
      '/?bundle=1&view=grid&trouble=held.1.2',
    ));
});

it.each([
  ['Delivered', 'good', 'completed', to('delivered', 'duplicate')],
  ['1 of 2 delivered', 'off', 'completed', to('delivered', 'cancelled')],
  ['1 of 2 delivered', 'astray', 'completed', { ...to('delivered'), near_misses: [2] }],
  ['0 of 2 delivered', 'bad', 'processing', to('pending', 'failed')],
  ['On its way', 'busy', 'processing', to('pending', 'pending')],
  ['Held back', 'held', 'held', to('held')],
  ['Sent nowhere', 'astray', 'unrouted', {}],
  ['Withdrawn', 'off', 'completed', { ...to('delivered'), withdrawn: true }],
])('says "%s" (%s) of a %s job', (words, tone, status, more) =>
  expect(progressOf(job(1, status, more))).toEqual({ words, tone }),
);

describe('the summary’s line', () => {
  const problem = (kind, destination_name, cause = null) => ({
    kind,
    destination_name,
    cause,
    count: 2,
  });
  const refusing = problem('failed', 'Club', 'login_refused');
  it.each([
    ['All is well', 0, {}],
    ['Waiting for captions', 0, { in_review: { count: 2 } }],
    ['No pictures yet', 0, { pictures: 0 }],
    ['1 picture on the way', 0, { under_way: { count: 1 } }],
    ['2 uploads refused', 0, { refused_uploads: 2 }],
    ['Club refused the login', 1, { problems: [refusing, refusing], refused_uploads: 5 }],
    [
      'Wire and Stock are down',
      1,
      { problems: [problem('outage', 'Wire'), problem('outage', 'Stock'), refusing] },
    ],
    [
      '4 held back from Wire',
      1,
      { problems: [problem('held', 'Wire'), problem('held', 'Stock'), problem('held', 'Wire')] },
    ],
    ['2 pictures failed', 0, { problems: [problem('failed', null)] }],
    ['Club refused the login', 0, { problems: [problem('outage', 'Club', 'login_refused')] }],
  ])('says "%s", and %i more', (words, more, summary) => {
    const calm = {
      pictures: 9,
      problems: [],
      refused_uploads: 0,
      under_way: { count: 0 },
      in_review: { count: 0 },
    };
    expect(verdictOn({ ...calm, ...summary })).toMatchObject({ words, more });
  });
});

describe('a retry of several', () => {
  const jobs = [job(2, 'failed', to('failed')), job(1, 'failed', to('cancelled', 'failed'))];
  const retryAs = (canSend) => {
    const calls = [];
    const api = {
      get: async (path) => jobs.find(({ id }) => path === `/api/jobs/${id}`),
      post: async (...call) => calls.push(call),
    };
    // The page has not yet heard of the cancellation.
    const seen = jobs.map((each) => ({ ...each, ...to('failed', 'failed') }));
    return { calls, done: retryAll(api, seen, () => ({ canSend })) };
  };

  it('goes around a cancelled delivery for an editor', async () => {
    const { calls, done } = retryAs(true);
    await done;
    expect(calls).toEqual([
      ['/api/jobs/1/send', { destination_ids: [2] }],
      ['/api/jobs/2/retry', {}],
    ]);
  });

  it('leaves that picture for a member, says so, and goes on', async () => {
    const { calls, done } = retryAs(false);
    await expect(done).rejects.toThrow(/1 of 2 pictures\. 1\.jpg: .* to Agency 1/);
    expect(calls).toEqual([['/api/jobs/2/retry', {}]]);
  });
});

describe('agencies', () => {
  it('are one for each login, but never two destinations of one bundle', () => {
    const login = { destination_type: 'ftp', host: 'wire.example', port: 21, username: 'a' };
    const destinations = [
      { bundle_id: 1, name: 'Sport' },
      { bundle_id: 1, name: 'News' },
      { bundle_id: 2, name: 'News', host: 'WIRE.example' },
      { bundle_id: 2, name: 'Renamed' },
      { bundle_id: 3, name: 'Sport', username: 'b' },
    ].map((each, index) => ({ id: index + 1, ...login, ...each }));
    expect(agenciesOf(destinations).map(idsOf)).toEqual([[1, 4], [2, 3], [5]]);
  });

  it('add up their health, weighing each delay by its pictures', () => {
    const health = (delivered, mean_delay_ms, last_error_at) => ({
      ...{ waiting: 1, failed: 2, held: 0, last_error_at, last_delivered_at: null },
      minutes: [{ at: 'noon', delivered, mean_delay_ms }],
    });
    expect(totalOf([health(1, 100, null), health(3, 500, '2026')])).toMatchObject({
      waiting: 2,
      failed: 4,
      lastFault: { last_error_at: '2026' },
      minutes: [{ delivered: 4, mean_delay_ms: 400 }],
    });
  });
});

it.each([
  ['http://127.0.0.1:8233/w', 'http://localhost:8080/', true],
  ['http://127.0.0.1:8233/w', 'http://192.168.1.5:8080/', false],
  ['http://[::1]:8233/w', 'https://desk.example/', false],
  ['https://temporal.example/w', 'https://desk.example/', true],
])('offers the workflow at %s to a desk at %s: %s', (url, deskUrl, isOffered) =>
  expect(isWithinReach(url, deskUrl)).toBe(isOffered),
);
