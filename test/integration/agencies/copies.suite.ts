import { graphqlOf } from '../../support/graphql';
import { waitFor } from '../../support/wait';
import { DOWN, photographers } from '../../support/photographers';
import { server } from './server';

const { photographer, open, picture } = photographers(server);

test('a copy has the settings, people, codes and rules, on destinations of its own', async () => {
  const [ann, bob, wire, club] = [
    await photographer(),
    await photographer(),
    await open(),
    await open(),
  ];
  const source = await ann.bundle([wire, club], {
    member_ids: [bob.id],
    duplicates: 'deliver',
    destination: { remote_path: '/in' },
  });
  const url = `/api/bundles/${source.id}`;
  const rulesFor = ([first, second]) => ({
    version: 1,
    rules: [
      { type: 'distribute_all', destination_ids: [first] },
      {
        type: 'filtered_distribute',
        filters: [
          { field: 'caption', operator: 'contains', value: 'Kok', destination_ids: [second] },
        ],
      },
    ],
    destination_transforms: { [second]: [{ field: 'credit', operation: 'set', value: 'Club' }] },
  });
  await ann.api.put(url, { rules: rulesFor(source.ids), archived: true });
  await ann.api.put(`${url}/codes/roster`, Buffer.from('h7\tFemke Kok\n'));

  const answer = await ann.api.request('POST', `${url}/copy`, {
    name: 'Round 13',
    make_default: true,
  });
  const copy = answer.body;
  const [old, made] = await Promise.all(
    [source, copy].map(({ id }) => ann.api.get(`/api/destinations?bundle_id=${id}`)),
  );
  expect(answer.status).toBe(201);
  expect(copy).toMatchObject({
    name: 'Round 13',
    member_ids: [bob.id],
    duplicates: 'deliver',
    archived: false,
  });
  expect(copy.rules).toEqual(rulesFor(made.map(({ id }) => id)));
  expect(made.map((each) => [each.recipient_id, each.remote_path])).toEqual(
    old.map((each) => [each.recipient_id, '/in']),
  );
  expect((await ann.api.get('/api/recipients')).map(({ id }) => id)).toEqual(
    old.map((each) => each.recipient_id),
  );
  expect((await ann.api.get(`/api/bundles/${copy.id}/codes/roster`)).codes).toEqual([
    { code: 'h7', replacements: ['Femke Kok'] },
  ]);

  // The camera still sends to its home folder.
  await server.upload(
    'a.jpg',
    await picture({ tags: { 'XMP-dc:Description': 'Kok wins' } }),
    ann.ftp,
  );
  expect((await ann.api.settledJobs(copy.id, 1))[0].status).toBe('completed');
  expect([wire.names(), club.names()]).toEqual([['/in/a.jpg'], ['/in/a.jpg']]);
});

test("an admin's copy belongs to the source's owner, and so do the recipients", async () => {
  const [ann, agency] = [await photographer(), await open()];
  const source = await ann.bundle([agency, agency]);
  const { copyBundle } = await graphqlOf(server.admin).data(
    `mutation { copyBundle(id: ${source.id}, name: "Next") { ownerId } }`,
  );
  expect(copyBundle.ownerId).toBe(ann.id);
  expect(await ann.api.get('/api/recipients')).toMatchObject([{ owner_id: ann.id }]);
  expect(
    await (
      await photographer()
    ).statusOf('POST', `/api/bundles/${source.id}/copy`, { name: 'Mine' }),
  ).toBe(404);
});

test('an archived bundle takes no uploads, and still sends what waits', async () => {
  const [ann, agency] = [await photographer(), await open(DOWN)];
  const bundle = await ann.bundle([agency]);
  const job = await ann.upload(bundle);
  await ann.api.put(`/api/users/${ann.id}`, { default_bundle_id: bundle.id });
  await ann.api.put(`/api/bundles/${bundle.id}`, { archived: true });
  const bytes = await picture();
  for (const path of [`${bundle.folder}/b.jpg`, 'b.jpg'])
    await expect(server.upload(path, bytes, ann.ftp)).rejects.toThrow(/^5\d\d .*archived/);
  const byHttp = await ann.api.request(
    'POST',
    `/api/bundles/${bundle.id}/uploads?filename=b.jpg`,
    bytes,
    { 'content-type': 'image/jpeg' },
  );
  expect([byHttp.status, byHttp.body.detail]).toEqual([409, expect.stringContaining('archived')]);
  expect(await ann.api.get('/api/bundles?archived=false')).toEqual([]);
  expect(await ann.api.get('/api/bundles')).toMatchObject([{ archived: true }]);

  agency.quirks.greeting = undefined;
  await ann.api.post(`${bundle.urls[0]}/retry`);
  expect((await ann.api.settledJob(job.id)).status).toBe('completed');
  await ann.api.put(`/api/bundles/${bundle.id}`, { archived: false });
  await server.upload('b.jpg', bytes, ann.ftp);
  await waitFor(() => agency.arrivals.length === 2);
});
