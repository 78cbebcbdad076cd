import { graphqlOf } from '../../support/graphql';
import { uploadGate } from '../../support/scripted-ftp';
import { waitFor } from '../../support/wait';
import { DOWN, matches, onlyFor, person, REFUSING } from './match';
import { server } from './server';

const openMatch = matches();

test('a cancel also stops what failed, and a send then goes to one agency alone', async () => {
  const match = await openMatch([DOWN, REFUSING]);
  const id = await match.upload('Kok');
  await match.until(id, 'retrying', 'failed');
  expect((await match.act(id, 'cancel')).body.status).toBe('cancelled');
  expect([await match.mend(1), await match.mend(0)]).toEqual([{ retried: 0 }, { retried: 0 }]);

  expect((await match.act(id, 'send', { destination_ids: [match.ids[1]] })).status).toBe(202);
  expect(await match.settled(id)).toEqual(['cancelled', 'delivered']);
  expect(await match.received()).toEqual([[], ['Kok']]);
});

test('a cancel for one agency leaves the others, and stops an earlier upload of the same file', async () => {
  const match = await openMatch([DOWN, DOWN]);
  const [first, again] = [await match.upload('Kok'), await match.upload('Kok')];
  await match.act(again, 'cancel', { destination_ids: [match.ids[0]] });
  await Promise.all([match.mend(0), match.mend(1)]);
  expect([await match.settled(first), await match.settled(again)]).toEqual([
    ['cancelled', 'delivered'],
    ['cancelled', 'duplicate'],
  ]);
  expect(await match.received()).toEqual([[], ['Kok']]);
});

test('a replaced version is not sent again, and the correction stays', async () => {
  const match = await openMatch([{}]);
  const wrong = await match.upload('Muler');
  await match.settled(wrong);
  const right = await match.upload('Müller');
  await match.settled(right);

  expect((await match.act(wrong, 'retry', { resend: match.ids })).status).toBe(202);
  const refusal = await match.act(wrong, 'send', { destination_ids: match.ids });
  expect([refusal.status, refusal.body.current_job_id]).toEqual([409, right]);
  await match.settled(wrong);
  const [again, card] = [await match.upload('Müller'), await match.upload('Muler')];
  expect([await match.settled(again), await match.settled(card)]).toEqual([
    ['duplicate'],
    ['superseded'],
  ]);
  expect(await match.received()).toEqual([['Muler', 'Müller']]);

  const { picture_id } = await match.job(wrong);
  const jobs = await server.admin.get(`/api/jobs?picture_id=${picture_id}`);
  expect(jobs.map(({ replaced_by }) => replaced_by)).toEqual([again, null, again, again]);
  expect(await server.admin.get(`/api/jobs?bundle_id=${match.id}&latest=true`)).toMatchObject([
    { id: again },
  ]);
});

test('a correction goes where the rules no longer send it, and where it was sent by hand, with a prefix', async () => {
  const match = await openMatch([{}, {}, {}, {}], {
    destination: { correction_prefix: 'CORRECTION: ' },
  });
  await onlyFor(match, 'Kok', 1, [0]);
  const first = await match.upload('Kok wins', person('Kok'));
  await match.settled(first);
  await match.act(first, 'send', { destination_ids: [match.ids[2]] });
  await match.settled(first);
  await onlyFor(match, 'Leerdam', 3);

  const second = await match.upload('Leerdam wins', person('Leerdam'));
  await match.settled(second);
  const both = ['Kok wins', 'CORRECTION: Leerdam wins'];
  expect(await match.received()).toEqual([both, both, both, ['Leerdam wins']]);
  expect(match.agencies.map((agency) => agency.names())).toEqual(Array(4).fill(['/a.jpg']));
});

test('a held picture is superseded by an upload that has what it lacked', async () => {
  const requirements = ['caption', 'country_code'].map((field) => ({ field, operator: 'exists' }));
  const match = await openMatch([{}], { destination: { requirements } });
  const bare = await match.upload();
  const held = await match.until(bare, 'held');
  expect(held.distributions[0]).toMatchObject({
    cause: 'requirements',
    missing_fields: ['caption', 'country_code'],
  });
  await match.settled(await match.upload('Kok', { tags: { 'XMP-iptcCore:CountryCode': 'NOR' } }));
  expect(await match.job(bare)).toMatchObject({
    status: 'completed',
    distributions: [{ status: 'superseded' }],
  });
});

test('a cancelled correction gives the picture back to the version before, which waits to be asked', async () => {
  const match = await openMatch([DOWN]);
  const first = await match.upload('First');
  await match.until(first, 'retrying');
  const second = await match.upload('Second');
  await match.until(first, 'superseded');
  await match.act(second, 'cancel');
  expect(await match.job(first)).toMatchObject({
    replaced_by: null,
    distributions: [{ status: 'cancelled', cause: 'replaced' }],
  });

  await match.mend(0);
  await match.act(first, 'retry');
  await match.settled(first);
  await match.act(second, 'retry');
  await match.settled(second);
  expect([await match.received(), (await match.job(first)).replaced_by]).toEqual([
    [['First', 'Second']],
    second,
  ]);
});

test('a withdrawal says who has it, and bars the image under any name until it is restored', async () => {
  const match = await openMatch([{}, DOWN, REFUSING]);
  const id = await match.upload('Kok');
  const { distributions } = await match.until(id, 'delivered', 'retrying', 'failed');
  expect((await match.act(id, 'withdraw', { reason: 'Wrong athlete' })).body).toEqual({
    has_it: [
      {
        destination_id: match.ids[0],
        destination_name: 'Agency 1',
        remote_path: '/a.jpg',
        delivered_at: distributions[0].delivered_at,
      },
    ],
  });
  await Promise.all([match.mend(1), match.mend(2)]);
  expect((await match.act(id, 'retry')).status).toBe(202);
  expect((await match.act(id, 'send', { destination_ids: match.ids })).status).toBe(409);
  const renamed = await match.upload('Other words', { name: 'b.jpg' });
  expect(await match.job(renamed)).toMatchObject({ status: 'cancelled', withdrawn: true });
  await waitFor(async () => (await match.job(renamed)).metadata.caption === 'Other words');

  expect((await match.act(id, 'restore')).body.withdrawn).toBe(false);
  expect(await match.settled(id)).toEqual(['delivered', 'cancelled', 'cancelled']);
  await match.act(renamed, 'send', { destination_ids: [match.ids[1]] });
  await match.settled(renamed);
  expect(await match.received()).toEqual([['Kok'], ['Other words'], []]);
  const history = await server.admin.get(`/api/jobs/${id}/events`);
  expect(history.filter(({ username }) => username).map(({ summary }) => summary)).toEqual([
    'Uploaded by admin',
    'Withdrawn by admin: Wrong athlete',
    'Agency 2: cancelled: The picture was withdrawn',
    'Agency 3: cancelled: The picture was withdrawn',
    'Restored by admin',
  ]);
});

describe('a transfer that has sent its last byte', () => {
  async function landing() {
    const gate = uploadGate();
    const match = await openMatch([{ beforeStoredReply: gate.midUpload }, {}], {
      destination: { temp_name: false },
    });
    await onlyFor(match, 'Kok', 0, [1]);
    const id = await match.upload('Kok wins', person('Kok'));
    await waitFor(() => gate.held.length === 1);
    return { match, id, gate };
  }

  test('is recorded as arrived although it was withdrawn', async () => {
    const { match, id, gate } = await landing();
    await match.until(id, 'pending', 'delivered');
    await match.act(id, 'withdraw');
    gate.release();
    await match.until(id, 'delivered', 'delivered');
    expect((await server.admin.get(`/api/jobs/${id}/picture`)).has_it).toHaveLength(2);
  });

  test('is followed by the correction that had not been meant for that agency', async () => {
    const { match, gate } = await landing();
    const second = await match.upload('Leerdam wins', person('Leerdam'));
    await waitFor(() => match.agencies[1].arrivals.length === 2, 'the correction elsewhere');
    gate.release();
    await match.until(second, 'delivered', 'delivered');
    expect((await match.received())[0]).toEqual(['Kok wins', 'Leerdam wins']);
  });
});

test('each destination says what it has, or why not', async () => {
  const match = await openMatch([{}, {}, {}, {}]);
  const filter = (value, index) => ({
    field: 'persons_shown',
    operator: 'equals',
    value,
    destination_ids: [match.ids[index]],
  });
  await server.admin.put(`/api/bundles/${match.id}`, {
    version: 1,
    rules: [
      {
        type: 'filtered_distribute',
        filters: [filter('Kok', 0), filter('KOK', 1), filter('Leerdam', 2)],
      },
    ],
  });
  const first = await match.upload('First', person('Kok'));
  await match.settled(first);
  await server.admin.put(match.urls[0], { enabled: false });
  const second = await match.upload('Second', person('Kok'));
  expect((await match.until(second, 'pending')).near_misses).toEqual([match.ids[1]]);

  expect(await server.admin.get(`/api/jobs/${first}/picture`)).toMatchObject({
    current_job_id: second,
    uploads: [
      { job_id: first, version: 1, caption: 'First' },
      { job_id: second, version: 2 },
    ],
    destinations: [
      { enabled: false, has: { version: 1, is_current: false }, delivery: { status: 'pending' } },
      { has: null, not_chosen: 'near_miss' },
      { not_chosen: 'not_matched', filters: ['persons_shown is "Leerdam"'] },
      { not_chosen: 'no_rule' },
    ],
  });
  await match.act(second, 'cancel');
});

test('GraphQL sends, cancels, withdraws and restores, and names the current job', async () => {
  const { data, ask } = graphqlOf(server.admin);
  const match = await openMatch([{}, DOWN]);
  const first = await match.upload('First');
  await match.until(first, 'delivered', 'retrying');
  const id = await match.upload('Second');
  await waitFor(async () => (await match.job(id)).distributions[0]?.status === 'delivered');
  const send = (job) =>
    ask(`mutation { sendJob(id: "${job}", destinationIds: [${match.ids[0]}]) { pictureId } }`);
  expect((await send(first)).errors[0].extensions).toEqual({ code: 'conflict', currentJobId: id });
  expect(
    await data(`mutation {
      cancelJob(id: "${id}", destinationIds: [${match.ids[1]}]) { distributions { cause } }
      withdrawJob(id: "${id}", reason: "No") { hasIt { remotePath } }
      restoreJob(id: "${id}") { withdrawn replacedBy }
    }`),
  ).toEqual({
    cancelJob: { distributions: [{ cause: null }, { cause: 'by_user' }] },
    withdrawJob: { hasIt: [{ remotePath: '/a.jpg' }] },
    restoreJob: { withdrawn: false, replacedBy: null },
  });
  expect((await send(id)).errors).toBeUndefined();
  await match.settled(id);
  expect(await match.received()).toEqual([['First', 'Second', 'Second'], []]);
});

test.each([
  ['send', {}, 'destination_ids'],
  ['send', { destination_ids: [] }, 'destination_ids'],
  ['send', { destination_ids: [99999] }, 'destination_ids[0]'],
  ['cancel', { destination_ids: [99999] }, 'destination_ids[0]'],
  ['withdraw', { reason: 5 }, 'reason'],
])('%s with %j gives 422', async (action, body, path) => {
  const match = await openMatch([{}]);
  const { status, body: problem } = await match.act(await match.upload('Kok'), action, body);
  expect([status, problem.errors[0].path]).toEqual([422, path]);
});
