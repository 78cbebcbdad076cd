// Makes docs/images/desk.png from a real server, real deliveries and generated pictures.
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ExifTool } from 'exiftool-vendored';
import sharp from 'sharp';
import { healthyAgency } from '../bench/support/agencies.mjs';
import { startImageBundle } from '../bench/support/server.mjs';
import { onStage, until } from '../bench/support/stage.mjs';
import { writePicture } from '../dist/src/cli/demo/pictures.js';
import { launchChromium } from './chromium.cjs';

const TARGET = fileURLToPath(new URL('../docs/images/desk.png', import.meta.url));
const ACCOUNT = { username: 'pitchside', password: 'screenshot-secret' };
const HEIGHT = 780;
const [WIDE, NARROW, MARGIN] = [1280, 390, 24];
const PICTURES = [
  ['Athlete Two', 'warms up before the final'],
  ['Athlete One', 'at the start of the 1000 m'],
  ['Athlete Three', 'leads into the last bend'],
  ['Athlete Two', 'crosses the line in second place'],
  ['Athlete Three', 'waves to the crowd'],
  ['Athlete One', 'wins the 1000 m in Zürich'],
  ['Athlete Three', 'talks to her coach'],
  ['Athlete Two', 'on the podium'],
  ['Athlete One', 'holds up the gold medal'],
  ['Athlete Three', 'leaves the ice'],
];

async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Two agencies get every picture. A third, for one athlete, has been given a wrong password. */
async function playMatch(stage, server) {
  const destinations = [];
  for (const name of ['Wire', 'Stock', 'Club'])
    destinations.push((await healthyAgency(stage, name)).destination);
  destinations[2].password = 'last-season';
  const { id, folder, destinationIds } = await server.addBundle('Cup final', destinations);
  const athlete = { field: 'persons_shown', operator: 'contains', value: 'Athlete One' };
  await server.api.put(`/api/bundles/${id}`, {
    rules: [
      { type: 'distribute_all', destination_ids: destinationIds.slice(0, 2) },
      {
        type: 'filtered_distribute',
        filters: [{ ...athlete, destination_ids: destinationIds.slice(2) }],
      },
    ],
  });

  const exiftool = new ExifTool();
  stage.defer(() => exiftool.end());
  const camera = await server.camera();
  for (const [index, [person, doing]] of PICTURES.entries()) {
    const name = `DSC_${4810 + index}.JPG`;
    const tags = {
      'XMP-iptcExt:PersonInImage': [person],
      'XMP-dc:Description': `${person} ${doing}`,
    };
    await writePicture(exiftool, join(stage.folder, name), {
      seed: index + 3,
      width: 480,
      height: 320,
      tags,
    });
    await camera.upload(`${folder}/${name}`, await readFile(join(stage.folder, name)));
  }
  await until('the deliveries', async () =>
    (await server.api.get('/api/jobs')).every((job) => job.completed_at),
  );
}

async function photograph(browser, baseURL, width, colorScheme) {
  const page = await browser.newPage({ baseURL, colorScheme, viewport: { width, height: HEIGHT } });
  await page.request.post('/api/auth/login', { data: ACCOUNT });
  await page.goto('/');
  await page.getByText('Live', { exact: true }).waitFor();
  await page.locator('.job img').first().waitFor();
  await page.locator('.thumbnail svg').first().waitFor({ state: 'detached' });
  await page
    .locator('.job img')
    .evaluateAll((all) => Promise.all(all.map((image) => image.decode())));
  return page.screenshot();
}

await onStage(async (stage) => {
  const port = await freePort();
  const server = await startImageBundle(stage, { HTTP_PORT: port });
  await server.api.post('/api/users', { ...ACCOUNT, is_admin: true });
  await playMatch(stage, server);
  const browser = await launchChromium();
  stage.defer(() => browser.close());
  const url = `http://127.0.0.1:${port}`;
  const size = { width: WIDE + NARROW + 3 * MARGIN, height: HEIGHT + 2 * MARGIN };
  await sharp({ create: { ...size, channels: 3, background: '#c5cddb' } })
    .composite([
      { input: await photograph(browser, url, WIDE, 'light'), top: MARGIN, left: MARGIN },
      {
        input: await photograph(browser, url, NARROW, 'dark'),
        top: MARGIN,
        left: WIDE + 2 * MARGIN,
      },
    ])
    .png({ compressionLevel: 9 })
    .toFile(TARGET);
  console.log(`Wrote ${TARGET}`);
});
