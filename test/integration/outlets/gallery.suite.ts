import { unzipSync } from 'fflate';
import { graphqlOf } from '../../support/graphql';
import { photographers } from '../../support/photographers';
import { waitFor } from '../../support/wait';
import { HOUR, inMs, outlet, server } from './server';

const { photographer, tagsOf } = photographers(server);
const statusOf = async (url) => (await fetch(url)).status;
const listOf = async (link) => (await fetch(`${link}/pictures`)).json();
const shows = (link, captions) =>
  waitFor(async () => {
    const list = await listOf(link);
    expect(list.map(({ caption }) => caption)).toEqual(captions);
    return list;
  });

async function gallery(more = {}) {
  const ann = await photographer();
  const bundle = await ann.bundle([outlet('gallery', more)]);
  return { ann, bundle, link: (await ann.api.get(bundle.urls[0])).gallery_url };
}

test('a gallery shows its own copies, newest first, through a correction and a withdrawal', async () => {
  const { ann, bundle, link } = await gallery();
  const withoutCredit = {
    field: 'caption',
    operation: 'replace',
    find: ' (Photo by Ann)',
    replacement: '',
  };
  await bundle.sendTo(bundle.ids, { [bundle.ids[0]]: [withoutCredit] });
  const first = await ann.upload(bundle, 'Łódź #1.jpg', { caption: 'Femke Kop (Photo by Ann)' });
  await shows(link, ['Femke Kop']);
  const second = await ann.upload(bundle, 'b.jpg');
  await shows(link, [null, 'Femke Kop']);

  await ann.api.post(`/api/jobs/${first.id}/edit`, { fields: { caption: 'Femke Kok' } });
  const [gone, kept] = await shows(link, [null, 'Femke Kok']);
  expect(kept.name).toBe('Łódź #1.jpg');
  const bytes = Buffer.from(await (await fetch(kept.url)).arrayBuffer());
  expect((await tagsOf(bytes))['XMP-dc:Description']).toBe('Femke Kok');

  await ann.api.post(`/api/jobs/${second.id}/withdraw`);
  await shows(link, ['Femke Kok']);
  for (const folder of ['pictures', 'large', 'small'])
    expect(await statusOf(`${link}/${folder}/${gone.name}`)).toBe(404);
  await ann.api.post(`/api/jobs/${second.id}/restore`);
  await shows(link, [null, 'Femke Kok']);
});

test('it has no host, takes back what it gave, and refuses the keys of other types', async () => {
  const { ann, bundle, link } = await gallery();
  const [url] = bundle.urls;
  const view = await ann.api.get(url);
  expect(view).toMatchObject({ host: '', port: 0, username: '', recipient_id: null });
  expect(await ann.api.put(url, view)).toMatchObject({ gallery_url: link });
  expect(await ann.api.post(`${url}/test`)).toMatchObject({ success: true });
  for (const wrong of [
    { host: 'ftp.example.com' },
    { to: 'a@example.com' },
    { destination_type: 'ftp' },
  ])
    expect(await ann.statusOf('PUT', url, wrong)).toBe(422);
  const { destination } = await graphqlOf(ann.api).data(
    `{ destination(id: ${view.id}) { host port destinationType galleryUrl } }`,
  );
  expect(destination).toMatchObject({ host: '', port: 0, galleryUrl: link });
});

test('no name tells of a field that its copy has lost, and Windows can unpack each', async () => {
  const { ann, bundle, link } = await gallery({ filename_template: '{caption}{stem}' });
  await bundle.sendTo(bundle.ids, { [bundle.ids[0]]: [{ field: 'caption', operation: 'clear' }] });
  await ann.upload(bundle, '2_1.jpg', { caption: 'Secret' });
  await shows(link, [null]);
  await ann.api.put(bundle.urls[0], { filename_template: null });
  await ann.upload(bundle, '2:1.jpg');
  await shows(link, [null, null]);
  const zip = new Uint8Array(await (await fetch(`${link}/pictures.zip`)).arrayBuffer());
  expect(Object.keys(unzipSync(zip))).toEqual(['2_1.jpg', '2_1_2.jpg']);
});

test('a link opens only its own gallery, until it is renewed, expires or is deleted', async () => {
  const [{ ann, bundle, link }, other] = [await gallery(), await gallery()];
  const [url] = bundle.urls;
  await other.ann.upload(other.bundle, 'theirs.jpg');
  await shows(other.link, [null]);
  const borrowed = link.replace(/\d+-(?=\w+$)/, `${other.bundle.ids[0]}-`);
  for (const wrong of [borrowed, `${link}/pictures/theirs.jpg`, `${link}/pictures/..%2Fsecret.key`])
    expect([await statusOf(wrong), await (await fetch(wrong)).text()]).toEqual([404, 'Not Found']);
  expect(await other.ann.statusOf('POST', `${url}/link`)).toBe(404);

  const { gallery_url: renewed } = await ann.api.post(`${url}/link`);
  expect([await statusOf(link), await statusOf(renewed)]).toEqual([404, 200]);
  expect(Object.fromEntries((await fetch(renewed)).headers)).toMatchObject({
    'referrer-policy': 'no-referrer',
    'x-robots-tag': expect.stringContaining('noindex'),
  });

  await ann.api.put(url, { expires_at: inMs(-1000) });
  expect(await statusOf(`${renewed}/pictures`)).toBe(404);
  const late = await ann.api.settledJob((await ann.upload(bundle)).id);
  expect(late.distributions[0]).toMatchObject({ status: 'failed', cause: 'gallery_expired' });
  const preview = await ann.api.post(`/api/bundles/${bundle.id}/preview`, { job_id: late.id });
  expect(preview.destinations).toMatchObject([
    { outcome: 'failed', reason: late.distributions[0].error },
  ]);
  await ann.api.put(url, { expires_at: inMs(HOUR) });
  await ann.api.post(`${url}/retry`);
  await shows(renewed, [null]);

  await ann.api.delete(url);
  expect(await statusOf(renewed)).toBe(404);
  const logged = server.run.stdout + server.run.stderr;
  for (const each of [link, renewed]) expect(logged).not.toContain(each.split('-').at(-1));
});

test('a copied bundle has a new and empty gallery, and keeps a delay but no date', async () => {
  const { ann, bundle, link } = await gallery({ expires_at: inMs(HOUR) });
  await ann.upload(bundle);
  await shows(link, [null]);
  const kept = { delay_minutes: 10, image: { long_edge: 2048 } };
  await ann.api.put(bundle.urls[0], { not_before: inMs(HOUR), ...kept });
  const copy = await ann.api.post(`/api/bundles/${bundle.id}/copy`, { name: 'Next week' });
  const [made] = await ann.api.get(`/api/destinations?bundle_id=${copy.id}`);
  expect(made).toMatchObject({ ...kept, not_before: null, expires_at: null, recipient_id: null });
  expect([await listOf(made.gallery_url), (await listOf(link)).length]).toEqual([[], 1]);
});

test('repeated guesses are throttled, and lock nobody with a right link out', async () => {
  const { link } = await gallery();
  const statuses = [];
  for (let guess = 0; guess < 32; guess++) statuses.push(await statusOf(`${link}${guess}`));
  expect([statuses[0], statuses.at(-1), await statusOf(link)]).toEqual([404, 429, 200]);
});
