import { graphqlOf } from '../../support/graphql';
import { matches, ROSTER } from './match';
import { server } from './server';

const openMatch = matches();
const CAMERA = { 'ExifIFD:DateTimeOriginal': '2026:09:06 00:30:00', 'ExifIFD:SerialNumber': 'h7' };
const withRules = (match, more) =>
  server.admin.put(`/api/bundles/${match.id}`, {
    rules: { version: 2, rules: [{ type: 'distribute_all', destination_ids: match.ids }], ...more },
  });
const fill = (field, value) => ({ field, operation: 'fill', value });

test('a bare picture is filled in, routed by what was filled in, and previewed alike', async () => {
  const match = await openMatch([{}, {}], { destination: { filename_template: '{city}_{stem}' } });
  await match.saveCodes(ROSTER);
  const filter = { field: 'byline', operator: 'equals', value: 'Femke Kok' };
  await withRules(match, {
    arrival_transforms: [
      fill('city', 'Oslo'),
      fill('byline', '={serial}='),
      { field: 'byline', operation: 'expand_codes' },
      fill('caption', '{city:UC} - {mnap} {day}: {headline}(Photo by {photog})'),
      { ...fill('headline', 'Starred'), when: { field: 'rating', operator: 'gte', value: 1 } },
    ],
    rules: [{ type: 'filtered_distribute', filters: [{ ...filter, destination_ids: match.ids }] }],
    destination_transforms: {
      [match.ids[1]]: [{ field: 'caption', operation: 'suffix', value: ' {yr4}', when: filter }],
    },
  });
  const id = await match.upload(undefined, { tags: CAMERA });
  const caption = 'OSLO - Sept. 6: (Photo by Femke Kok)';
  const job = await server.admin.settledJob(id);
  expect(job).toMatchObject({ status: 'completed', metadata: { caption, city: 'Oslo' } });
  expect([job.metadata.headline, job.warnings]).toEqual([
    undefined,
    ['{headline} is empty, so the new caption lacks it.'],
  ]);
  expect(await match.received()).toEqual([[caption], [`${caption} 2026`]]);
  expect(await match.lastTagsAt(0)).toMatchObject({ 'IPTC:Caption-Abstract': caption });
  expect(match.agencies[0].names()).toEqual(['/Oslo_a.jpg']);

  const history = await server.admin.get(`/api/jobs/${id}/events`);
  expect(history.map(({ summary }) => summary)).toEqual(
    expect.arrayContaining(['Agency 1: nothing to rewrite', 'Agency 2: rewrote caption']),
  );

  const preview = await server.admin.post(`/api/bundles/${match.id}/preview`, { job_id: id });
  expect(preview.metadata).toEqual(job.metadata);
  expect(preview.arrival_changes).toContainEqual({ field: 'city', before: null, after: 'Oslo' });
  expect(preview.destinations.map(({ changes }) => changes.length)).toEqual([0, 1]);

  await match.settled(await match.upload('Hers', { seed: 2, tags: CAMERA }));
  expect((await match.received())[0].at(-1)).toBe('Hers');
});

test('a code that names no one holds the picture, until the roster is mended and it is retried', async () => {
  const match = await openMatch([{}]);
  await match.saveCodes(ROSTER);
  await withRules(match, {
    arrival_transforms: [
      { field: 'caption', operation: 'expand_codes' },
      { field: 'caption', operation: 'suffix', value: '.' },
    ],
  });
  const id = await match.upload('=h10= beats =a9=');
  expect((await match.until(id, 'held')).distributions[0]).toMatchObject({
    cause: 'codes',
    error: expect.stringContaining('Ann One or Ann Two'),
  });
  await match.act(id, 'send', { destination_ids: match.ids });
  expect(await match.settled(id)).toEqual(['held']);
  await match.saveCodes('a9\tAnn Two', 'late.txt');
  await match.act(id, 'retry');
  await match.until(id, 'delivered');
  expect(await match.received()).toEqual([['Zoë Müller beats Ann Two.']]);

  // A retry then shows the new name, which the agency has not got.
  await match.saveCodes('a9\tAnn Three', 'late.txt');
  await match.act(id, 'retry');
  const { caption } = (await server.admin.settledJob(id)).metadata;
  await match.settled(await match.edited(id, { caption }));
  expect((await match.received())[0].at(-1)).toBe('Zoë Müller beats Ann Three.');
});

test.each([{}, { 'IFD0:Model': 'EOS R3' }])(
  'a code whose variable names no one holds the picture: %j',
  async (tags) => {
    const match = await openMatch([{}]);
    const expand = { field: 'byline', operation: 'expand_codes' };
    await withRules(match, { arrival_transforms: [fill('byline', '={camera_model}='), expand] });
    expect(await match.settled(await match.upload('Kok', { tags }))).toEqual(['held']);
  },
);

test('a destination’s own codes hold only that destination', async () => {
  const match = await openMatch([{}, {}]);
  const expand = [{ field: 'caption', operation: 'expand_codes' }];
  await withRules(match, { destination_transforms: { [match.ids[0]]: expand } });
  expect(await match.settled(await match.upload('=h10='))).toEqual(['held', 'delivered']);
});

test('code files are saved, listed, read and deleted, by the owner alone', async () => {
  const [editor, stranger] = [await server.addUser('cody'), await server.addUser('stig')];
  const match = await openMatch([], { editor_ids: [editor.id] });
  const url = `/api/bundles/${match.id}/codes`;
  expect((await match.saveCodes(ROSTER, 'Oslo%20%C3%A9.txt')).body).toMatchObject({
    name: 'Oslo é.txt',
    count: 3,
    warnings: [expect.stringContaining('"a9" names no one')],
  });
  const refusals = [
    await match.saveCodes('// Nothing'),
    await match.saveCodes(ROSTER, 'a', editor.api),
    await match.saveCodes(ROSTER, 'a', stranger.api),
    await stranger.api.request('GET', url),
    await match.saveCodes('a\tb\n'.repeat(600_000)),
  ];
  expect(refusals.map(({ status }) => status)).toEqual([422, 403, 404, 404, 413]);
  expect((await editor.api.get(`${url}/Oslo é.txt`)).codes[0]).toEqual({
    code: 'h10',
    replacements: ['Zoë Müller', 'forward'],
  });
  const { data } = graphqlOf(server.admin);
  await data(`mutation { saveCodeFile(id: ${match.id}, name: "b", text: "x\\tY") { count } }`);
  await server.admin.delete(`${url}/Oslo é.txt`);
  expect(await data(`{ codeFiles(id: ${match.id}) { name count } }`)).toEqual({
    codeFiles: [{ name: 'b', count: 1 }],
  });
});

const template = (attributes, elements) => `<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description rdf:about=""
 xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/" xmlns:xmp="http://ns.adobe.com/xap/1.0/"
 xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:ext="http://iptc.org/std/Iptc4xmpExt/2008-02-29/"
 xmlns:photomechanic="http://ns.camerabits.com/photomechanic/1.0/"
 photoshop:DateCreated="2020-01-01" xmp:Rating="3" xmp:Label="Red" ${attributes}>${elements}
</rdf:Description></rdf:RDF></x:xmpmeta>`;
const list = (name, kind, ...items) =>
  `<${name}><rdf:${kind}>${items.map((item) => `<rdf:li>${item}</rdf:li>`).join('')}</rdf:${kind}></${name}>`;

test('a template gives its ticked fields as transforms that can be saved', async () => {
  const match = await openMatch([{}]);
  const read = (text) =>
    server.admin.request('POST', `/api/bundles/${match.id}/template`, text, {
      'content-type': 'application/xml',
    });
  const { body } = await read(
    template(
      'photoshop:City="Tromsø" photoshop:Credit="Unticked" photoshop:Headline="" ext:Event="Cup"',
      list('dc:description', 'Alt', '{IptcCity}: {object}, {mnn} {day}. {title} {seqn}') +
        list('dc:subject', 'Bag', 'skating') +
        list('photoshop:SupplementalCategories', 'Bag', 'ICE') +
        list(
          'photomechanic:FieldsToApply',
          'Bag',
          '0x237',
          '0x25a',
          '0x269',
          '0x278',
          '0x219',
          '0x1214',
        ),
    ),
  );
  expect(body.arrival_transforms).toEqual(
    expect.arrayContaining([
      fill('city', 'Tromsø'),
      fill('event', 'Cup'),
      fill('caption', '{city}: {title}, {mnn} {day}. {byline_title} {seqn}'),
      { field: 'keywords', operation: 'add', value: ['skating'] },
    ]),
  );
  const order = body.arrival_transforms.map(({ field }) => field);
  expect([order.length, order.indexOf('city') < order.indexOf('caption')]).toEqual([5, true]);
  expect(body.warnings.join()).toContain('{seqn} in caption is not a variable here');
  await withRules(match, { arrival_transforms: body.arrival_transforms });

  const bridge = await read(template('photoshop:Credit="Oslo Pictures"', ''));
  expect(bridge.body).toEqual({
    arrival_transforms: [fill('credit', 'Oslo Pictures')],
    warnings: [],
  });
  expect((await read('h10\tZoë')).status).toBe(422);
});
