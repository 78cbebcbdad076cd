import { pictureStudio } from '../../support/pictures';
import { scriptedAgencies, statusesOf } from '../../support/scripted-agencies';
import { server } from './server';

const { open, bundleFor } = scriptedAgencies();
const { picture } = pictureStudio();
const captioned = (seed, caption) => picture({ seed, tags: { 'IPTC:Caption-Abstract': caption } });

/** Uploads one after another, each once the one before has settled. Gives every job's statuses. */
async function uploadInTurn(bundle, ...uploads) {
  let jobs = await server.admin.get(`/api/jobs?bundle_id=${bundle.id}`);
  for (const [name, bytes] of uploads) {
    await server.upload(`${bundle.folder}/${name}`, bytes);
    jobs = await server.admin.settledJobs(bundle.id, jobs.length + 1);
  }
  return jobs.flatMap(statusesOf);
}

test.each([
  ['same_name', ['delivered', 'duplicate', 'delivered'], ['/a.jpg', '/b.jpg'], 2],
  ['same_content', ['delivered', 'duplicate', 'duplicate'], ['/a.jpg'], 1],
  ['deliver', ['delivered', 'delivered', 'delivered'], ['/a.jpg', '/b.jpg'], 3],
])(
  'a file sent again, and under another name, with duplicates: %s',
  async (duplicates, statuses, names, transfers) => {
    const agency = await open();
    const bundle = await bundleFor(server.admin, [agency], { duplicates });
    const bytes = await picture();
    expect(
      await uploadInTurn(bundle, ['a.jpg', bytes], ['a.jpg', bytes], ['b.jpg', bytes]),
    ).toEqual(statuses);
    expect([agency.names(), agency.count('STOR')]).toEqual([names, transfers]);
  },
);

test('of the same file uploaded several times at once, as after a dropped link, one is sent', async () => {
  const agencies = [await open(), await open()];
  const bundle = await bundleFor(server.admin, agencies);
  const bytes = await picture();
  await Promise.all([1, 2, 3, 4].map(() => server.upload(`${bundle.folder}/a.jpg`, bytes)));
  const jobs = await server.admin.settledJobs(bundle.id, 4);
  expect(jobs.map(({ status }) => status)).toEqual(Array(4).fill('completed'));
  expect(agencies.map((agency) => agency.count('STOR'))).toEqual([1, 1]);
});

test('a file whose first delivery failed is no duplicate', async () => {
  const agency = await open({ password: 'changed' });
  const bundle = await bundleFor(server.admin, [agency]);
  const bytes = await picture();
  await uploadInTurn(bundle, ['a.jpg', bytes]);
  agency.quirks.password = 'right';
  await server.admin.post(`${bundle.urls[0]}/test`);
  expect(await uploadInTurn(bundle, ['a.jpg', bytes])).toEqual(['superseded', 'delivered']);
});

test('two different DSC_0001.JPG at once from one login, and one from another bundle, all arrive', async () => {
  const agency = await open();
  const first = await bundleFor(server.admin, [agency], { destination: { remote_path: '/in' } });
  const second = await bundleFor(server.admin, [agency], { destination: { remote_path: 'in/' } });
  const pictures = [await picture(), await picture(), await picture()];
  await Promise.all(
    [first, first, second].map(({ folder }, index) =>
      server.upload(`${folder}/DSC_0001.JPG`, pictures[index]),
    ),
  );
  await Promise.all([
    server.admin.settledJobs(first.id, 2),
    server.admin.settledJobs(second.id, 1),
  ]);

  expect(agency.names()).toEqual(['/in/DSC_0001.JPG', '/in/DSC_0001_2.JPG', '/in/DSC_0001_3.JPG']);
  expect([...agency.files.values()].sort(Buffer.compare)).toEqual(pictures.sort(Buffer.compare));
});

test('with on_name_clash: overwrite, the later picture takes the name', async () => {
  const agency = await open();
  const bundle = await bundleFor(server.admin, [agency], {
    destination: { on_name_clash: 'overwrite' },
  });
  const later = await picture();
  await uploadInTurn(bundle, ['a.jpg', await picture()], ['a.jpg', later]);
  expect([...agency.files]).toEqual([['/a.jpg', later]]);
});

test('a correction replaces its own picture, and the card sent again does not undo it', async () => {
  const agency = await open();
  const bundle = await bundleFor(server.admin, [agency]);
  const [other, typo, corrected] = [
    await picture(),
    await captioned(1, 'Muler'),
    await captioned(1, 'Müller'),
  ];
  const statuses = await uploadInTurn(
    bundle,
    ['a.jpg', other],
    ['a.jpg', typo],
    ['a.jpg', corrected],
    ['a.jpg', typo],
  );
  expect(statuses).toEqual(['delivered', 'delivered', 'delivered', 'superseded']);
  expect(Object.fromEntries(agency.files)).toEqual({ '/a.jpg': other, '/a_2.jpg': corrected });
});

test('a destination that was down for a picture and its correction gets the correction alone', async () => {
  const agency = await open({ greeting: '421 Down for maintenance' });
  const bundle = await bundleFor(server.admin, [agency]);
  const corrected = await captioned(2, 'Müller');
  await server.upload(`${bundle.folder}/a.jpg`, await captioned(2, 'Muler'));
  await server.admin.jobWhen(bundle.id, 'retrying');
  await server.upload(`${bundle.folder}/a.jpg`, corrected);
  await server.admin.jobWhen(bundle.id, 'retrying');
  agency.quirks.greeting = undefined;
  await server.admin.post(`${bundle.urls[0]}/retry`);

  const jobs = await server.admin.settledJobs(bundle.id, 2);
  expect(jobs.map((job) => [job.status, ...statusesOf(job)])).toEqual([
    ['completed', 'superseded'],
    ['completed', 'delivered'],
  ]);
  expect([[...agency.files], agency.count('STOR')]).toEqual([[['/a.jpg', corrected]], 1]);
});
