// In the caption editor: from the send key to the next picture of 8 MB, decoded and on screen.
/* global addEventListener, document, requestAnimationFrame, window */
import { launchChromium } from '../scripts/chromium.cjs';
import { healthyAgency } from './support/agencies.mjs';
import { hardware, loadAverage, percentile, reportTarget } from './support/figures.mjs';
import { counts } from './support/options.mjs';
import { pressPictures } from './support/press-pictures.mjs';
import { startImageBundle } from './support/server.mjs';
import { onStage, until } from './support/stage.mjs';

const TARGET_MS = 200;
const AGENCIES = 3;
const TYPED = ' with =h10= and =a4=';
/** A quick typist, who leaves about a second for fetching ahead. */
const KEY_EVERY_MS = 50;
const { samples } = counts({ samples: 30 });

/** Runs in the page. It times from the key's own time stamp to the end of the frame that draws it. */
function timeNextPicture(filename) {
  const frame = () => new Promise(requestAnimationFrame);
  const find = () => document.querySelector(`.editor img[alt="${filename}"][src]`);
  window.timed = new Promise((resolve) => {
    addEventListener(
      'keydown',
      async function time({ key, timeStamp }) {
        if (key !== 'Enter') return;
        window.removeEventListener('keydown', time, true);
        while (!find()) await frame();
        await find().decode();
        await frame();
        setTimeout(() => resolve(performance.now() - timeStamp));
      },
      true,
    );
  });
}

await onStage(async (stage) => {
  const pictures = (await pressPictures(stage))(samples + 1);
  const server = await startImageBundle(stage);
  const agencies = [];
  for (let number = 1; number <= AGENCIES; number++)
    agencies.push((await healthyAgency(stage, `Agency ${number}`)).destination);
  const { id, folder } = await server.addBundle('Review', agencies);
  await server.api.put(`/api/bundles/${id}`, { review: 'all' });
  await server.api.put(
    `/api/bundles/${id}/codes/teams.txt`,
    Buffer.from('h10\tIda Holm\na4\tMia Berg'),
  );
  const have = (status, count) => async () =>
    (await server.api.get(`/api/jobs?status=${status}&limit=1000`)).length === count;
  const camera = await server.camera();
  for (const { name, head, tail } of pictures)
    await camera.upload(`${folder}/${name}`, [head, tail]);
  await until('the pictures to be in review', have('review', pictures.length));

  const browser = await launchChromium();
  stage.defer(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(`${server.url}/captions`);
  await page.getByLabel('User name').fill(server.account.username);
  await page.getByLabel('Password', { exact: true }).fill(server.account.password);
  await page.keyboard.press('Enter');
  await page.getByRole('img', { name: pictures[0].name }).waitFor();

  const times = [];
  for (const { name } of pictures.slice(1)) {
    await page.keyboard.type(TYPED, { delay: KEY_EVERY_MS });
    await page.evaluate(timeNextPicture, name);
    await page.keyboard.press('Control+Enter');
    times.push(await page.evaluate(() => window.timed));
  }
  await until('every picture to be delivered', have('completed', samples));

  const [median, worst] = [percentile(times, 0.5), Math.max(...times)].map(Math.round);
  console.log(`ms, ${samples} pictures; ${hardware()}; load average ${loadAverage()}`);
  console.table({ 'Send to the next picture': { median, worst } });
  reportTarget('Next picture in review, median, ms', median, { atMost: TARGET_MS });
  reportTarget('Next picture in review, worst, ms', worst, { atMost: TARGET_MS });
});
