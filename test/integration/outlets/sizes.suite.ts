import { photographers } from '../../support/photographers';
import { statusesOf } from '../../support/scripted-agencies';
import { server, withSettings } from './server';

const { photographer, open, picture, tagsOf } = photographers(server);

test('two sizes in one folder get two names, each with its own rewrites, as the preview says', async () => {
  const [ann, agency] = [await photographer(), await open()];
  const small = withSettings(agency, { image: { long_edge: 160, color: 'srgb' } });
  const bundle = await ann.bundle([agency, small]);
  await bundle.sendTo(bundle.ids, {
    [bundle.ids[1]]: [{ field: 'credit', operation: 'set', value: 'For the paper' }],
  });
  const first = await ann.api.settledJob(
    (await ann.upload(bundle, 'a.jpg', { caption: 'Kop' })).id,
  );
  const preview = await ann.api.post(`/api/bundles/${bundle.id}/preview`, { job_id: first.id });
  expect(preview.destinations).toMatchObject([{ width: null }, { width: 160, height: 120 }]);
  await ann.api.post(`/api/jobs/${first.id}/edit`, { fields: { caption: 'Kok' } });
  await ann.api.settledJobs(bundle.id, 2);

  expect(agency.names().sort()).toEqual(['/a.jpg', '/a_2.jpg']);
  const [whole, resized] = await Promise.all(
    first.distributions.map(({ remote_path }) => tagsOf(agency.files.get(remote_path))),
  );
  expect(whole).toMatchObject({ 'File:ImageWidth': 320, 'XMP-dc:Description': 'Kok' });
  expect(whole['IPTC:Credit']).toBeUndefined();
  expect(resized).toMatchObject({
    'File:ImageWidth': 160,
    'XMP-dc:Description': 'Kok',
    'IPTC:Credit': 'For the paper',
  });
});

test('a picture that cannot be decoded fails at once, and only where it must be resized', async () => {
  const [ann, wire, paper] = [await photographer(), await open(), await open()];
  const bundle = await ann.bundle([wire, withSettings(paper, { image: { long_edge: 100 } })]);
  const bytes = await picture();
  bytes.writeUInt16BE(4000, bytes.indexOf(Buffer.from([0xff, 0xc0])) + 5);
  await server.upload(`${bundle.folder}/bad.jpg`, bytes, ann.ftp);
  await ann.upload(bundle, 'good.jpg');
  const [bad, good] = await ann.api.settledJobs(bundle.id, 2);
  expect(bad.distributions).toMatchObject([
    { status: 'delivered' },
    { status: 'failed', cause: 'undecodable', attempts: 1 },
  ]);
  expect(statusesOf(good)).toEqual(['delivered', 'delivered']);
});
