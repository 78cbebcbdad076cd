import { execFile } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { agencyPool } from '../support/agencies';
import { graphqlOf } from '../support/graphql';
import { ImageBundle } from '../support/imagebundle';
import { pictureStudio } from '../support/pictures';
import { scratchFolders } from '../support/scratch';

const server = new ImageBundle();
afterAll(() => server.stop());
const folder = scratchFolders()();
const { bundleWith } = agencyPool();
const { picture, tagsOf } = pictureStudio();
const npm = (args, cwd) =>
  promisify(execFile)('npm', [...args, '--ignore-scripts', '--no-audit', '--no-fund'], { cwd });
let packed;

beforeAll(async () => {
  // A copy without scripts, as packing would otherwise build again under the other tests' servers.
  const manifest = { ...JSON.parse(readFileSync('package.json', 'utf8')), scripts: {} };
  const source = join(folder, 'source');
  for (const path of [...manifest.files, 'README.md', 'LICENSE'])
    cpSync(path, join(source, path), { recursive: true });
  writeFileSync(join(source, 'package.json'), JSON.stringify(manifest));
  [packed] = JSON.parse(
    (await npm(['pack', '--json', '--pack-destination', folder], source)).stdout,
  );

  writeFileSync(join(folder, 'package.json'), '{}');
  await npm(['install', '--prefer-offline', `./${packed.filename}`], folder);
  server.cli = join(folder, 'node_modules/.bin/imagebundle');
  await server.start(folder);
}, 600_000);

test('the installed tarball rewrites and delivers a picture', async () => {
  const bundle = await bundleWith(server.admin, 1);
  const [agency] = bundle.agencies;
  await bundle.setRules([bundle.toAll], {
    [agency.id]: [{ field: 'caption', operation: 'set', value: 'Packed' }],
  });
  await server.upload(`${bundle.folder}/a.jpg`, await picture());
  const [job] = await server.admin.settledJobs(bundle.id, 1);
  expect((await tagsOf(agency.read('a.jpg')))['IPTC:Caption-Abstract']).toBe('Packed');
  expect((await server.admin.request('GET', `/api/jobs/${job.id}/thumbnail`)).status).toBe(200);
  expect(await graphqlOf(server.admin).data('{ me { username } }')).toEqual({
    me: { username: 'admin' },
  });
});

test.each(['/', '/docs/', '/graphql'])('it serves %s with all of its scripts', async (path) => {
  const page = await fetch(server.url + path, { headers: { accept: 'text/html' } });
  const scripts = [...(await page.text()).matchAll(/<script[^>]* src="([^"]+)"/g)].map(
    ([, source]) => new URL(source, page.url),
  );
  expect(scripts.length).toBeGreaterThan(0);
  for (const url of scripts)
    expect((await fetch(url)).headers.get('content-type')).toContain('javascript');
});
