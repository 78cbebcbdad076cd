import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { graphqlOf } from '../../support/graphql';
import { DOWN, matches, onlyFor, person, ROSTER } from './match';
import { server } from './server';

const openMatch = matches();
const originals = () =>
  readdirSync(join(server.settings.DATA_DIR, 'originals'), { recursive: true }).filter((name) =>
    name.endsWith('.jpg'),
  ).length;

test('an edit is routed anew, is a correction where the picture has been, and stores no second image', async () => {
  const match = await openMatch([{}, {}], { destination: { correction_prefix: 'CORRECTION: ' } });
  await match.saveCodes(ROSTER);
  await onlyFor(match, 'Zoë Müller', 1, [0]);
  const first = await match.upload('Somebody wins');
  await match.settled(first);
  const before = originals();

  const { status, body } = await match.edit(first, {
    caption: '=h10#2= =h10= wins',
    persons_shown: ['=h10='],
    rating: 4,
  });
  expect([status, body.edited_by, body.replaced_by]).toEqual([201, 'admin', null]);
  await match.settled(body.id);
  expect(await match.lastTagsAt(1)).toMatchObject({
    'IPTC:Caption-Abstract': 'forward Zoë Müller wins',
    'XMP-iptcExt:PersonInImage': ['Zoë Müller'],
    'XMP-xmp:Rating': 4,
  });

  const third = await match.edited(body.id, { persons_shown: null, headline: 'Gold' });
  expect(await match.settled(third)).toEqual(['delivered', 'delivered']);
  const [wins, corrected] = ['forward Zoë Müller wins', 'CORRECTION: forward Zoë Müller wins'];
  expect(await match.received()).toEqual([
    ['Somebody wins', corrected, corrected],
    [wins, corrected],
  ]);
  expect((await match.lastTagsAt(1))['XMP-iptcExt:PersonInImage']).toBeUndefined();
  expect(originals()).toBe(before);
  const original = (id) => server.admin.get(`/api/jobs/${id}/original`);
  expect(await original(third)).toEqual(await original(first));
  expect((await server.admin.request('GET', `/api/jobs/${third}/thumbnail`)).status).toBe(200);
});

test('of two editors at once one wins, and the other is told the current job', async () => {
  const match = await openMatch([{}]);
  const id = await match.upload('Bare');
  const answers = await Promise.all(['One', 'Two'].map((caption) => match.edit(id, { caption })));
  const [won, lost] = answers.sort((a, b) => a.status - b.status);
  expect([won.status, lost.status, lost.body.current_job_id]).toEqual([201, 409, won.body.id]);
  await match.act(won.body.id, 'withdraw');
  expect((await match.edit(won.body.id, { caption: 'Three' })).status).toBe(409);
});

test('each bad value is named, with its choices, and no job is made', async () => {
  const match = await openMatch([{}]);
  await match.saveCodes(ROSTER);
  const id = await match.upload('Bare');
  const fields = {
    caption: '=a9=',
    persons_shown: ['=h10=', '=x1='],
    rating: 'many',
    date_created: 'yesterday',
    width: 5,
    captoin: 'A',
  };
  const { status, body } = await match.edit(id, fields);
  expect([status, body.errors.map(({ path }) => path.slice('fields.'.length))]).toEqual([
    422,
    ['caption', 'persons_shown[1]', 'rating', 'date_created', 'width', 'captoin'],
  ]);
  expect(body.errors[0].choices).toEqual(['Ann One', 'Ann Two']);
  expect((await match.job(id)).replaced_by).toBeNull();
});

test('a frame that is sent again keeps its edits, unless it has a new value of its own', async () => {
  const match = await openMatch([{}]);
  const first = await match.upload();
  await match.settled(first);
  await match.settled(await match.edited(first, { caption: 'Edited', headline: 'Gold' }));
  expect(await match.settled(await match.upload())).toEqual(['duplicate']);

  const starred = { tags: { 'XMP-xmp:Rating': '1' } };
  await match.settled(await match.upload(undefined, starred));
  await match.settled(await match.upload('Her own', starred));
  expect(await match.settled(await match.upload())).toEqual(['superseded']);
  expect(await match.received()).toEqual([[undefined, 'Edited', 'Edited', 'Her own']]);
  expect(await match.lastTagsAt(0)).toMatchObject({ 'XMP-photoshop:Headline': 'Gold' });
});

test('an edit inherits a cancellation, also through a second edit', async () => {
  const match = await openMatch([{}, DOWN]);
  const first = await match.upload('First');
  await match.until(first, 'delivered', 'retrying');
  await match.act(first, 'cancel', { destination_ids: [match.ids[1]] });
  await match.mend(1);
  const third = await match.edited(await match.edited(first, { caption: 'Second' }), {
    caption: 'Third',
  });
  expect(await match.settled(third)).toEqual(['delivered', 'cancelled']);
  expect((await match.received()).map((each) => each.at(-1))).toEqual(['Third', undefined]);
});

test('an edit gives a held picture what it lacks, as its draft’s preview says', async () => {
  const requirements = ['caption', 'country_code'].map((field) => ({ field, operator: 'exists' }));
  const match = await openMatch([{}], { destination: { requirements } });
  const bare = await match.upload(undefined, person('Kok'));
  await match.until(bare, 'held');
  const draft = { job_id: bare, fields: { caption: '{persons_shown} wins' } };
  expect(await server.admin.post(`/api/bundles/${match.id}/preview`, draft)).toMatchObject({
    metadata: { caption: 'Kok wins' },
    destinations: [{ outcome: 'held', missing_fields: ['country_code'] }],
  });
  const { editJob } = await graphqlOf(server.admin).data(
    `mutation { editJob(id: "${bare}", fields: {caption: "Kok wins", country_code: "NOR"}) { id } }`,
  );
  expect([await match.settled(editJob.id), await match.settled(bare)]).toEqual([
    ['delivered'],
    ['superseded'],
  ]);
});
