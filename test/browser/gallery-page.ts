import { readFile } from 'node:fs/promises';
import { unzipSync } from 'fflate';
import { waitFor } from '../support/wait';
import { button, dialogOf, link, sees, seriousFindings } from './desk';
import { startRelay } from './relay';

const MARKUP = '<img src=x> Zoë & "Åsa" <b>win</b>';

const cardsOn = (page) => page.getByRole('list', { name: 'Pictures' }).getByRole('listitem');
const cardOf = (page, name) => cardsOn(page).filter({ has: button(page, `View ${name}`) });
const shows = (page, names) =>
  waitFor(async () => {
    expect(await cardsOn(page).locator('.name').allTextContents()).toEqual(names);
    return true;
  }, `the gallery to show ${names}`);

async function download(control) {
  const [file] = await Promise.all([control.page().waitForEvent('download'), control.click()]);
  return { name: file.suggestedFilename(), bytes: await readFile(await file.path()) };
}

/** Without a login. `prepare` runs before the first request. */
async function visit(open, galleryUrl, prepare, options = {}) {
  const url = new URL(galleryUrl).origin;
  const page = await open('about:blank', { account: null, url, ...options });
  await prepare(page);
  await page.goto(galleryUrl);
  return page;
}

async function withdraw({ server }, bundle, filename) {
  const jobs = await server.admin.get(`/api/jobs?bundle_id=${bundle.id}`);
  const { id } = jobs.find((job) => job.filename === filename);
  await server.admin.post(`/api/jobs/${id}/withdraw`, {});
}

/**
 * Follows an empty gallery as its client does, until `renewLink` has ended it.
 * `bundle`, as the API gives it, must send every picture there under its own name.
 */
export async function followGallery(stage, galleryUrl, { bundle, renewLink }) {
  const { server, studio, open } = stage;
  const upload = async (name, seed, caption) =>
    server.upload(
      `${bundle.upload_folder}/${name}`,
      await studio.picture({ seed, tags: { 'XMP-dc:Description': caption } }),
    );
  const requests = [];
  const page = await visit(
    open,
    galleryUrl,
    (page) => page.on('request', (request) => requests.push(request)),
    { permissions: ['clipboard-read', 'clipboard-write'] },
  );
  await sees(page, 'No pictures yet');
  expect(await seriousFindings(page)).toEqual([]);

  await upload('goal.jpg', 1, 'Ida Hlom scores');
  await shows(page, ['goal.jpg']);
  await upload('wrong.jpg', 2, 'Not for the club');
  await shows(page, ['wrong.jpg', 'goal.jpg']);
  await upload('Zoë #1.jpg', 3, MARKUP);
  await shows(page, ['Zoë #1.jpg', 'wrong.jpg', 'goal.jpg']);
  await sees(cardOf(page, 'Zoë #1.jpg'), MARKUP);
  await waitFor(() =>
    cardOf(page, 'Zoë #1.jpg')
      .locator('img')
      .evaluate((it) => it.naturalWidth > 0),
  );

  await upload('goal.jpg', 1, 'Ida Holm scores');
  await sees(cardOf(page, 'goal.jpg'), 'Ida Holm scores');
  await button(page, 'View wrong.jpg').click();
  await sees(dialogOf(page), '2 of 3');
  await withdraw(stage, bundle, 'wrong.jpg');
  await dialogOf(page).waitFor({ state: 'hidden' });
  await shows(page, ['Zoë #1.jpg', 'goal.jpg']);
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    expect(await seriousFindings(page)).toEqual([]);
  }

  const clipboard = await page.evaluateHandle('navigator.clipboard');
  const holds = (text) =>
    waitFor(
      async () => (await clipboard.evaluate((it) => it.readText())) === text,
      `"${text}" to be copied`,
    );
  await button(cardOf(page, 'goal.jpg'), 'Copy caption').click();
  await sees(page, 'Caption copied');
  await holds('Ida Holm scores');
  // As over plain http.
  await page.evaluate('delete Navigator.prototype.clipboard');
  await button(page, 'View Zoë #1.jpg').click();
  await dialogOf(page).getByText(MARKUP).click();
  await holds(MARKUP);
  expect(await seriousFindings(page)).toEqual([]);
  await button(page, 'Close').click();

  const zip = unzipSync((await download(page.getByRole('link', { name: 'Download all' }))).bytes);
  expect(Object.keys(zip)).toEqual(['goal.jpg', 'Zoë #1.jpg']);
  for (const [name, bytes] of Object.entries(zip)) {
    const single = await download(link(page, `Download ${name}`));
    expect([single.name, single.bytes.equals(bytes)]).toEqual([name, true]);
  }
  expect((await studio.tagsOf(zip['goal.jpg']))['XMP-dc:Description']).toBe('Ida Holm scores');

  await button(page, 'View goal.jpg').click();
  await renewLink();
  await sees(page, 'This link has ended');
  await page.locator('img').first().waitFor({ state: 'detached' });
  expect(await seriousFindings(page)).toEqual([]);

  const galleries = new URL('.', galleryUrl).href;
  expect(requests.map((each) => each.url()).filter((url) => !url.startsWith(galleries))).toEqual(
    [],
  );
  const headers = await Promise.all(requests.map((each) => each.allHeaders()));
  expect(headers.filter(({ referer }) => referer)).toEqual([]);
}

export function galleryPageTests(stage) {
  const { server, studio, open } = stage;

  /** A bundle that sends everything to a new gallery. */
  async function newGallery(name) {
    const bundle = await server.admin.post('/api/bundles', { name });
    const gallery = await server.admin.post('/api/destinations', {
      bundle_id: bundle.id,
      name,
      destination_type: 'gallery',
    });
    await server.admin.put(`/api/bundles/${bundle.id}`, {
      rules: { version: 1, rules: [{ type: 'distribute_all', destination_ids: [gallery.id] }] },
    });
    let uploads = 0;
    async function deliver(...names) {
      for (const name of names) {
        await server.upload(`${bundle.upload_folder}/${name}`, await studio.picture());
        await server.admin.settledJobs(bundle.id, ++uploads);
      }
    }
    return { bundle, gallery, deliver };
  }

  it('keeps a reader’s place, and steps through the large view', async () => {
    const { bundle, gallery, deliver } = await newGallery('Derby');
    await deliver('1.jpg', '2.jpg', '3.jpg', '4.jpg');
    const viewport = { width: 390, height: 500 };
    const page = await visit(open, gallery.gallery_url, () => {}, { viewport, hasTouch: true });
    await cardOf(page, '2.jpg').evaluate((it) => it.scrollIntoView());
    const { y } = await cardOf(page, '2.jpg').boundingBox();
    await deliver('5.jpg');
    await button(page, '1 new picture').waitFor();
    await withdraw(stage, bundle, '3.jpg');
    await shows(page, ['4.jpg', '2.jpg', '1.jpg']);
    expect((await cardOf(page, '2.jpg').boundingBox()).y).toBeCloseTo(y, -1);
    await button(page, '1 new picture').tap();
    await shows(page, ['5.jpg', '4.jpg', '2.jpg', '1.jpg']);

    const views = (name) => dialogOf(page).getByRole('img', { name }).waitFor();
    await button(page, 'View 5.jpg').tap();
    await page.keyboard.press('ArrowRight');
    await views('4.jpg');
    const browser = await page.context().newCDPSession(page);
    for (const [type, ...xs] of [
      ['touchStart', 300],
      ['touchMove', 200],
      ['touchMove', 100],
      ['touchEnd'],
    ])
      await browser.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: xs.map((x) => ({ x, y: 150 })),
      });
    await views('2.jpg');
    await button(page, 'Previous picture').click();
    await views('4.jpg');
    await page.goBack();
    await button(page, 'View 4.jpg').and(page.locator(':focus')).waitFor();
  });

  it('polls behind a proxy that refuses events, and says when the connection is lost', async () => {
    const { gallery, deliver } = await newGallery('Friendly');
    const relay = await startRelay(server.settings.HTTP_PORT);
    try {
      const page = await visit(
        open,
        relay.url + new URL(gallery.gallery_url).pathname,
        async (page) => {
          await page.clock.install();
          await page.route('**/changes', (route) => route.fulfill({ status: 502 }));
        },
      );
      const polls = (text) =>
        waitFor(async () => {
          await page.clock.runFor(1000);
          return page.getByText(text, { exact: true }).isVisible();
        }, `a poll to show "${text}"`);
      await sees(page, 'No pictures yet');
      relay.cut();
      await polls('Connection lost. Trying again…');
      await deliver('1.jpg');
      relay.restore();
      await polls('1.jpg');
      expect(await page.getByText('Connection lost').isVisible()).toBe(false);
    } finally {
      await relay.close();
    }
  });
}
