import { waitFor } from '../../support/wait';
import { DOWN, matches, REFUSING } from './match';
import { server } from './server';

const openMatch = matches();
let match, member, stranger;
const summary = (api = server.admin) => api.get(`/api/summary?bundle_id=${match.id}`);
const brief = ({ problems }) => problems.map(({ kind, cause, count }) => [kind, cause, count]);
const dismiss = (trouble, api = server.admin) =>
  api.request('POST', '/api/summary/dismiss', { trouble });
const untilProblems = (...problems) =>
  waitFor(async () => (expect(brief(await summary())).toEqual(problems), true));

beforeAll(async () => {
  [member, stranger] = await Promise.all(['noor', 'olle'].map((name) => server.addUser(name)));
  match = await openMatch([REFUSING, {}, DOWN], { member_ids: [member.id] });
  await server.admin.put(match.urls[1], {
    requirements: [{ field: 'caption', operator: 'exists' }],
  });
  // Four pictures, one of them in three uploads.
  for (const caption of ['First', 'Second', 'Second']) await match.upload(caption);
  await match.upload(undefined, { name: 'b.jpg', seed: 2 });
  await match.upload(undefined, { name: 'c.jpg', seed: 3, login: member.ftp });
  await match.upload('Fine', { name: 'd.jpg', seed: 4 });
});

test('puts the outage first, counts a picture once, and each count is its list', async () => {
  await untilProblems(
    ['outage', 'unreachable', 4],
    ['failed', 'login_refused', 4],
    ['held', 'requirements', 2],
  );
  const { problems, not_delivered, under_way, pictures } = await summary();
  expect([pictures, not_delivered.count, under_way.count]).toEqual([4, 4, 4]);
  expect(problems[2]).toMatchObject({ destination_name: 'Agency 2', missing_fields: ['caption'] });
  for (const { trouble, count } of [...problems, not_delivered, under_way]) {
    const jobs = await server.admin.get(`/api/jobs?bundle_id=${match.id}&trouble=${trouble}`);
    expect([trouble, new Set(jobs.map((job) => job.picture_id)).size, jobs.length]).toEqual([
      trouble,
      count,
      count,
    ]);
  }
  for (const [index, delivery, count] of [
    [0, 'failed', 4],
    [1, 'held', 2],
    [2, 'waiting', 4],
  ]) {
    const health = await server.admin.get(`${match.urls[index]}/health`);
    const jobs = await server.admin.get(
      `/api/jobs?latest=true&destination_id=${match.ids[index]}&delivery=${delivery}`,
    );
    expect([health[delivery], jobs.length, health.down]).toEqual([count, count, index === 2]);
  }
});

test('shows a stranger nothing', async () => {
  const { trouble } = (await summary()).problems[1];
  expect(await stranger.api.get('/api/summary')).toMatchObject({
    pictures: 0,
    problems: [],
    not_delivered: { count: 0 },
  });
  expect(await stranger.api.get(`/api/jobs?trouble=${trouble}`)).toEqual([]);
  expect((await dismiss(trouble, stranger.api)).status).toBe(404);
});

test('a dismissal holds on every device, until the trouble happens again', async () => {
  const [outage, failed, held] = (await summary()).problems;
  expect((await dismiss(outage.trouble)).status).toBe(422);
  expect((await dismiss(held.trouble, member.api)).body).toEqual({ dismissed: 1 });
  expect((await dismiss(failed.trouble)).body).toEqual({ dismissed: 4 });
  expect(brief(await summary(member.api)).slice(1)).toEqual([['held', 'requirements', 1]]);

  await match.mend(2);
  await server.admin.post(`${match.urls[0]}/retry`);
  await untilProblems(['failed', 'login_refused', 4], ['held', 'requirements', 1]);
});

test('a wrong camera password names its user, until a picture comes in or it is dismissed', async () => {
  const tryWrongPassword = async () => {
    await server
      .upload('a.jpg', Buffer.alloc(1), { ...member.ftp, password: 'old' })
      .catch(() => undefined);
    await waitFor(async () => (await summary(member.api)).refused_uploads === 1);
  };
  await tryWrongPassword();
  const { last_refusals } = await summary(member.api);
  expect(last_refusals).toMatchObject([{ cause: 'wrong_password', uploader: 'noor' }]);
  expect(await member.api.get('/api/uploads?unresolved=true')).toEqual(last_refusals);
  await match.upload('Late', { name: 'e.jpg', seed: 5, login: member.ftp });
  expect((await summary(member.api)).refused_uploads).toBe(0);

  await tryWrongPassword();
  await dismiss('refused_uploads', member.api);
  expect([(await summary(member.api)).refused_uploads, (await summary()).refused_uploads]).toEqual([
    0, 1,
  ]);
});
