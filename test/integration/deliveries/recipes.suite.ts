import { readFileSync } from 'node:fs';
import { pictureStudio } from '../../support/pictures';
import { scriptedAgencies, statusesOf } from '../../support/scripted-agencies';
import { server } from './server';

const { open, bundleFor } = scriptedAgencies();
const { picture, tagsOf } = pictureStudio();

const recipes = new Map(
  readFileSync('docs/recipes.md', 'utf8')
    .split(/^## /m)
    .slice(1)
    .map((section) => [
      section.split('\n')[0],
      [...section.matchAll(/```json\n(.*?)```/gs)].map(([, json]) => json),
    ]),
);
const cooked = new Set();
let agencies, bundle;

beforeAll(async () => {
  agencies = [await open(), await open(), await open()];
  bundle = await bundleFor(server.admin, agencies);
  expect(bundle.ids).toEqual([1, 2, 3]);
});

/** Applies a recipe as printed and uploads the pictures. The preview of each must foretell what then happens. */
async function cook(title, pictures) {
  const [rules, destination = '{ "requirements": [], "filename_template": null }'] =
    recipes.get(title);
  cooked.add(title);
  await server.admin.put(`/api/bundles/${bundle.id}`, rules);
  await server.admin.put(bundle.urls[0], destination);
  agencies.forEach(({ files }) => files.clear());

  const jobs = [];
  for (const [filename, tags] of Object.entries(pictures)) {
    const bytes = await picture({ tags });
    const send = (route) =>
      server.admin.request(
        'POST',
        `/api/bundles/${bundle.id}/${route}?filename=${filename}`,
        bytes,
        { 'content-type': 'image/jpeg' },
      );
    const preview = (await send('preview')).body;
    const job = await server.admin.settledJob((await send('uploads')).body.id);
    const foretold = preview.destinations.filter(({ outcome }) => outcome !== 'not_matched');
    expect(
      foretold.map(({ destination_id, outcome, reason, remote_name }) => [
        destination_id,
        outcome === 'send' ? `/${remote_name}` : reason,
      ]),
    ).toEqual(
      job.distributions.map(({ destination_id, remote_path, error }) => [
        destination_id,
        remote_path ?? error,
      ]),
    );
    expect(preview.metadata).toEqual(job.metadata);
    jobs.push(job);
  }
  return jobs;
}

test('athlete routing', async () => {
  await cook('Athlete routing', {
    'one.jpg': { 'XMP-iptcExt:PersonInImage': ['Coach', 'Athlete One'] },
    'two.jpg': { 'IPTC:Keywords': 'MULLER' },
    'crowd.jpg': { 'XMP-iptcExt:PersonInImage': 'Athlete One Fan Club' },
  });
  expect(agencies.map((agency) => agency.names())).toEqual([
    ['/crowd.jpg', '/one.jpg', '/two.jpg'],
    ['/one.jpg'],
    ['/two.jpg'],
  ]);
});

test('stripping a credit', async () => {
  const caption = 'The final (Photo by Pitchside Pictures)';
  await cook('Stripping a credit', {
    'credit.jpg': {
      'IPTC:Caption-Abstract': caption,
      'XMP-dc:Description': caption,
      'EXIF:ImageDescription': caption,
    },
  });
  const [wire, stock] = agencies.map(({ files }) => files.get('/credit.jpg'));
  expect([wire.includes('Pitchside'), stock.includes('Pitchside')]).toEqual([true, false]);
  expect((await tagsOf(stock))['IPTC:Caption-Abstract']).toBe('The final');
});

test('removing GPS and serial numbers', async () => {
  const tags = {
    'GPS:GPSLatitude': '52.1',
    'XMP-exif:GPSLongitude': '5.9',
    'EXIF:SerialNumber': 'SN778899',
    'EXIF:Model': 'Z 9',
  };
  const [job] = await cook('Removing GPS and serial numbers', { 'private.jpg': tags });
  const left = await tagsOf(agencies[0].files.get('/private.jpg'));
  expect(job.metadata.camera_serial).toBe('SN778899');
  expect([Object.keys(left).filter((tag) => /GPS|Serial/.test(tag)), left['IFD0:Model']]).toEqual([
    [],
    'Z 9',
  ]);
});

test('sending only rated pictures', async () => {
  const jobs = await cook('Sending only rated pictures', {
    'good.jpg': { 'XMP-xmp:Rating': '3' },
    'poor.jpg': { 'XMP-xmp:Rating': '2' },
    'unseen.jpg': undefined,
  });
  expect(jobs.map(({ status }) => status)).toEqual(['completed', 'unrouted', 'unrouted']);
});

test('required fields for a wire agency', async () => {
  const whole = {
    'IPTC:Caption-Abstract': 'The final',
    'IPTC:By-line': 'A. Photographer',
    'IPTC:Country-PrimaryLocationCode': 'NLD',
  };
  const [sent, held] = await cook('Required fields for a wire agency', {
    'whole.jpg': whole,
    'bare.jpg': { 'IPTC:By-line': 'A. Photographer' },
  });
  expect([sent.status, held.status, held.distributions[0].error]).toEqual([
    'completed',
    'held',
    'Write a caption; Give a three-letter country code',
  ]);
  expect(agencies[0].names()).toEqual(['/NLD_whole.jpg']);
  expect(await tagsOf(agencies[0].files.get('/NLD_whole.jpg'))).toMatchObject({
    'IPTC:Source': 'Example Pictures',
    'IPTC:By-lineTitle': 'Contributor',
    'IPTC:CopyrightNotice': 'A. Photographer / Example Pictures',
    'IPTC:SupplementalCategories': 'SPO',
  });

  await server.admin.put(bundle.urls[0], { requirements: [] });
  await server.admin.post(`/api/jobs/${held.id}/retry`);
  expect(statusesOf(await server.admin.settledJob(held.id))).toEqual(['delivered']);
});

test('every recipe in the docs has been run', () => {
  expect([...cooked]).toEqual([...recipes.keys()]);
});
