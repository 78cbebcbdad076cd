import { readFileSync } from 'node:fs';
import { ADMIN_FTP } from '../support/imagebundle';
import { waitFor } from '../support/wait';
import {
  button,
  card,
  field,
  fill,
  isLive,
  link,
  lists,
  namesOn,
  openSummary,
  rowOf,
  sees,
} from './desk';
import { appendPastJobs } from './past-jobs';
import { startRelay } from './relay';

export function boardTests({ server, studio, agencies, open, pictureOf }) {
  it('says on the first screen why a delivery failed, and retries it once that is mended', async () => {
    const {
      id,
      folder,
      agencies: [agency],
    } = await agencies.bundleWith(server.admin, 1, { password: 'wrong' });
    const page = await open(`/?bundle=${id}`);
    await server.upload(`${folder}/late.jpg`, await studio.picture());
    await sees(page, 'Agency 1 refused the login');
    const summary = await openSummary(page);
    await sees(summary, 'Agency 1 refused the user name or password');
    expect(await summary.locator('.problems .row > *').allTextContents()).toEqual([
      'Check settings',
      'Retry',
    ]);
    const { y, height } = await button(summary, 'Retry').boundingBox();
    expect(y).toBeLessThan(400);
    expect(height).toBeGreaterThanOrEqual(44);

    await link(summary, 'Check settings').click();
    await fill(page, { Password: agency.settings.password });
    await button(page, 'Save and test').click();
    await sees(page, 'The connection works');
    await page.goBack();
    await button(await openSummary(page), 'Retry').click();
    await sees(summary, 'All is well');
    expect(agency.files()).toEqual(['late.jpg']);
  });

  it('shows unrouted pictures and refused uploads until they are dismissed, on any device', async () => {
    const { id, folder } = await agencies.bundleWith(server.admin, 0);
    const picture = await studio.picture();
    await server.upload(`${folder}/lost.jpg`, picture);
    await expect(server.upload(`${folder}/cut.jpg`, picture.subarray(0, -200))).rejects.toThrow();
    const page = await open(`/?bundle=${id}`);
    const summary = await openSummary(page);
    await sees(summary, 'Only part of the picture arrived');
    await button(summary, 'Dismiss: No rule matches').click();
    await button(summary, '1 upload refused').waitFor();
    await button(summary, 'Dismiss refused uploads').click();
    await sees(summary, 'All is well');
    const laptop = await open(`/?bundle=${id}`);
    await sees(laptop, 'All is well');
    await sees(rowOf(laptop, 'lost.jpg'), 'Sent nowhere');
  });

  it('names the user whose camera has a wrong password, until a picture of theirs arrives', async () => {
    const { id, folder } = await agencies.bundleWith(server.admin, 1);
    const picture = await studio.picture();
    await expect(
      server.upload('x.jpg', picture, { ...ADMIN_FTP, password: 'old' }),
    ).rejects.toThrow();
    const page = await open(`/?bundle=${id}`);
    const summary = await openSummary(page);
    await sees(summary, 'admin’s camera or app used the wrong FTP password');
    await link(summary, '1 upload refused').click();
    await sees(card(page, 'Not accepted'), 'wrong FTP password');
    expect(await card(page, 'Not accepted').getByRole('listitem').count()).toBe(1);
    await page.goBack();
    await server.upload(`${folder}/good.jpg`, picture);
    await sees(summary, 'All is well');
  });

  it('shows markup in a caption, a name and a file name as text', async () => {
    const { id, folder } = await agencies.bundleWith(server.admin, 1);
    const caption = '<script>document.title="run"</script><img src="/marked"><b>bold</b> &amp;';
    const filename = '<img src=x onerror=alert(1)>.jpg';
    const page = await open(`/?bundle=${id}`);
    const markup = page.locator('main :is(script, b, i, img:not([src^="blob:"]))');
    await server.upload(`${folder}/${filename}`, await pictureOf('<i>Name</i>', caption));
    await sees(rowOf(page, filename), caption);
    await sees(rowOf(page, filename), '<i>Name</i>');
    expect(await markup.count()).toBe(0);

    await link(page, filename).click();
    await sees(card(page, 'Metadata'), '<i>Name</i>');
    await sees(page, caption);
    expect(await markup.count()).toBe(0);
    expect(await page.title()).toContain(`${filename} · ImageBundle`);
    const policy = (await page.reload()).headers()['content-security-policy'];
    expect(policy).toContain("default-src 'none'");
    expect(policy).not.toMatch(/unsafe|\*|https?:/);
  });

  it('says when it is not live, and catches up after a cut, a sleep and a silent loss', async () => {
    const { id, folder } = await agencies.bundleWith(server.admin, 1);
    const relay = await startRelay(server.settings.HTTP_PORT);
    let count = 0;
    const deliver = async (name) => {
      await server.upload(`${folder}/${name}`, await studio.picture());
      await server.admin.settledJobs(id, ++count);
    };
    try {
      const page = await open(`/?bundle=${id}`, { url: relay.url });
      relay.cut();
      await sees(page.getByRole('alert'), 'Not live since');
      await deliver('cut.jpg');
      relay.restore();
      await isLive(page);
      await sees(rowOf(page, 'cut.jpg'), 'Agency 1: delivered');

      // The phone wakes an hour later, with a token that has run out.
      relay.cut();
      await deliver('asleep.jpg');
      await page.clock.install({ time: Date.now() + 3_600_000 });
      const renewal = page.waitForResponse('**/api/auth/refresh');
      relay.restore();
      await page.evaluate(() => document.dispatchEvent(new Event('visibilitychange')));
      expect((await renewal).status()).toBe(200);
      await sees(rowOf(page, 'asleep.jpg'), 'Agency 1: delivered');
      await isLive(page);

      relay.stall();
      await deliver('tunnel.jpg');
      // Again, as the page may set its next check only after the clock has moved.
      await waitFor(async () => {
        await page.clock.runFor(15_100);
        return page
          .getByText(/^(Connecting|Not live)$/)
          .first()
          .isVisible();
      });
      relay.cut();
      relay.restore();
      await sees(rowOf(page, 'tunnel.jpg'), 'Agency 1: delivered');
      await isLive(page);
    } finally {
      await relay.close();
    }
  });

  it('downloads a RAW file, and gives the true cause of a refused login', async () => {
    const { folder } = await agencies.bundleWith(server.admin, 0);
    const raw = Buffer.alloc(100_000, 'II*');
    await server.upload(`${folder}/DSC_0001.NEF`, raw);
    await expect(server.upload('x.jpg', raw, { ...ADMIN_FTP, user: 'admin' })).rejects.toThrow();
    const page = await open('/upload');
    await sees(page, 'the FTP user name is "admin_ftp"');
    await button(page, 'Ignored').click();
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('button', { name: /^Download DSC_0001.NEF/ }).click(),
    ]);
    expect(download.suggestedFilename()).toBe('DSC_0001.NEF');
    expect(readFileSync(await download.path()).equals(raw)).toBe(true);
  });

  it('uploads dropped pictures, and says why one is refused', async () => {
    const {
      id,
      agencies: [agency],
    } = await agencies.bundleWith(server.admin, 1);
    const page = await open('/upload');
    await field(page, 'Bundle').selectOption(String(id));
    const dataTransfer = await page.evaluateHandle(
      (bytes) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], 'Zürich #1.jpg'));
        transfer.items.add(new File(['words'], 'notes.jpg'));
        return transfer;
      },
      [...(await studio.picture())],
    );
    await page.getByText('Drop JPEGs here').dispatchEvent('drop', { dataTransfer });
    await sees(page.getByRole('alert'), 'not a JPEG');
    await link(page, 'Zürich #1.jpg').click();
    await sees(page, 'Agency 1: delivered as');
    expect(agency.files()).toEqual(['Zürich #1.jpg']);
  });

  it('pages, filters and searches 1,000 pictures, fetching few thumbnails', async () => {
    const {
      id,
      agencies: [agency],
    } = await agencies.bundleWith(server.admin, 1);
    await appendPastJobs(server.settings.DATA_DIR, id, [{ id: agency.id, name: 'Wire' }], 1000);
    await server.admin.settledJobs(id, 1000);
    const page = await open(`/?bundle=${id}`);
    await sees(page, '4 failed at Agency 1');
    await rowOf(page, 'MATCH_1000.JPG').locator('img').waitFor();
    expect(await namesOn(page)).toHaveLength(50);
    expect(await page.locator('main img').count()).toBeLessThan(20);

    await page.keyboard.press('End');
    await rowOf(page, 'MATCH_0901.JPG').waitFor();
    await page.getByRole('button', { name: /^Filters/ }).click();
    await field(page, 'Status').selectOption('Not delivered');
    await lists(page, ['MATCH_1000.JPG', 'MATCH_0750.JPG', 'MATCH_0500.JPG', 'MATCH_0250.JPG']);
    await fill(page, { Search: 'muller zoe' });
    await lists(page, ['MATCH_0500.JPG']);
    await page.reload();
    await lists(page, ['MATCH_0500.JPG']);

    await link(page, 'Health').click();
    await sees(page, '996 delivered');
    await sees(page, '1.8 s mean delay');
  });
}
