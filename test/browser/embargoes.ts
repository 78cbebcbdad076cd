import { waitFor } from '../support/wait';
import {
  button,
  card,
  complaintAt,
  destinationOf,
  field,
  fill,
  link,
  lists,
  openSummary,
  rowOf,
  sees,
} from './desk';
import { freelancer, looksSound } from './match-steps';

const YEAR = new Date().getFullYear() + 2;
const WHEN = `on 3 Mar ${YEAR} at 18:30`;

/** A sound JPEG that claims 900 megapixels. */
function withHugeFrame(bytes) {
  const frame = bytes.lastIndexOf(Buffer.from('ffc0001108', 'hex'));
  for (const offset of [5, 7]) bytes.writeUInt16BE(30_000, frame + offset);
  return bytes;
}

export function embargoTests({ server, studio, agencies, open, pictureOf }) {
  const unfold = (page, name) => page.locator('summary', { hasText: name }).click();

  it('sets a size and an embargo in local time, and names them on the card and in the preview', async () => {
    const user = await freelancer(server, 'sizer');
    const agency = await agencies.open();
    const bundle = await user.addBundle('Final', [{ name: 'Paper', ...agency.settings }]);
    const path = `/destinations/${bundle.destinations[0].id}`;
    await server.upload(`${bundle.upload_folder}/a.jpg`, await pictureOf('Ida Holm'), user.ftp);
    const [job] = await user.api.settledJobs(bundle.id, 1);
    const page = await open(`/bundles/${bundle.id}${path}`, {
      account: user.account,
      timezoneId: 'Asia/Kolkata',
    });
    await field(page, 'Name').waitFor();
    expect(await field(page, 'Most MB').isVisible()).toBe(false);
    expect(await field(page, 'Not before').isVisible()).toBe(false);

    await unfold(page, 'Size');
    await fill(page, { 'Long edge in pixels': 200, 'Most MB': 1.5, 'JPEG quality': 800 });
    await field(page, 'Convert the colours to sRGB').check();
    await unfold(page, 'Embargo');
    // A day without its time reads as empty, and must not be saved as no embargo.
    await field(page, 'Not before').pressSequentially('0303');
    await button(page, 'Save and test').click();
    expect(await complaintAt(field(page, 'Not before'))).toMatch('both the day and the time');
    await button(page, 'Clear: Not before').click();
    await button(page, 'Save and test').click();
    expect(await complaintAt(field(page, 'JPEG quality'))).toMatch('100');
    await fill(page, {
      'JPEG quality': 80,
      'Not before': `${YEAR}-03-03T18:30`,
      'Minutes after the upload': 10,
    });
    // Typing one part again keeps the others.
    for (const key of ['Backspace', '0', '3']) await field(page, 'Not before').press(key);
    await sees(page, 'Not tried until you save: the size and the embargo');
    await button(page, 'Save and test').click();
    await sees(card(page, 'Preview'), '200 × 150 px');
    await sees(card(page, 'Preview'), `On 3 Mar ${YEAR} at 18:30, after its embargo`);
    await looksSound(page);
    expect(await user.api.get(`/api${path}`)).toMatchObject({
      image: { long_edge: 200, max_bytes: 1_500_000, quality: 80, color: 'srgb' },
      not_before: `${YEAR}-03-03T13:00:00.000Z`,
      delay_minutes: 10,
    });

    await link(page, 'Final').click();
    await sees(card(page, 'Paper'), '200 px, at most 1.5 MB, quality 80, sRGB');
    await sees(
      card(page, 'Paper'),
      `Not before 3 Mar ${YEAR}, 18:30, and 10 minutes after the upload`,
    );
    await looksSound(page);
    await page.goto(`/pictures/${job.id}`);
    await link(page, 'Edit caption').click();
    await sees(card(page, 'Agencies'), `Paper: 200 × 150 px, ${WHEN}`);
    await looksSound(page);
  });

  it('says when a picture will go, as no trouble, and offers only to stop it', async () => {
    const user = await freelancer(server, 'patient');
    const [wire, paper] = [await agencies.open(), await agencies.open()];
    const bundle = await user.addBundle('Awards', [
      { name: 'Wire', ...wire.settings },
      { name: 'Paper', ...paper.settings, not_before: `${YEAR}-03-03T18:30:00Z` },
    ]);
    const page = await open('/?view=grid', { account: user.account, timezoneId: 'UTC' });
    for (const name of ['one.jpg', 'two.jpg']) {
      await server.upload(`${bundle.upload_folder}/${name}`, await studio.picture(), user.ftp);
      await sees(rowOf(page, name), '1 of 2 delivered');
      await sees(rowOf(page, name), `Paper: goes ${WHEN}`);
    }
    const summary = card(page, 'Summary');
    await sees(summary, 'All is well');
    await sees(summary, `2 under embargo · the next goes ${WHEN}`);
    await looksSound(page);
    await link(summary, '2 under embargo').click();
    await lists(page, ['two.jpg', 'one.jpg']);
    await button(page, 'Select').click();
    await button(page, 'All 2 shown').click();
    await button(page, 'Withdraw').waitFor();
    expect(await button(page, 'Retry').count()).toBe(0);

    await link(page, 'Health').click();
    await sees(card(page, 'Paper'), `2 under embargo · the next goes ${WHEN}`);
    expect(await button(page, 'Retry all').count()).toBe(0);
    await looksSound(page);
    await link(card(page, 'Paper'), '0 waiting').click();
    await lists(page, []);
    await page.goBack();
    await link(card(page, 'Paper'), '2 under embargo').click();
    await link(page, 'one.jpg').click();
    const delivery = destinationOf(page, 'Paper');
    await sees(delivery, `On 3 Mar ${YEAR} at 18:30`);
    await sees(card(page, 'Timeline'), `under embargo until 3 Mar ${YEAR}, 18:30`);
    expect(await delivery.getByRole('button').allTextContents()).toEqual(['Don’t send']);
    expect(await button(page, 'Retry').count()).toBe(0);
    await looksSound(page);
    await button(page, 'Don’t send to Paper').click();
    await sees(delivery, 'Cancelled');
    await button(page, 'Send to Paper').click();
    await sees(page.getByRole('dialog'), 'Their embargo holds');

    await page.goto(`/bundles/${bundle.id}/destinations/${bundle.destinations[1].id}`);
    await unfold(page, 'Embargo');
    await button(page, 'Clear: Not before').click();
    expect(paper.files()).toEqual([]);
    await button(page, 'Save and test').click();
    await waitFor(() => paper.files().join() === 'two.jpg', 'the picture that was not stopped');
  });

  it('asks for another file where one cannot be resized', async () => {
    const user = await freelancer(server, 'panorama');
    const { settings } = await agencies.open();
    const bundle = await user.addBundle('Stadium', [
      { name: 'Paper', ...settings, image: { long_edge: 200 } },
    ]);
    await server.upload(
      `${bundle.upload_folder}/huge.jpg`,
      withHugeFrame(await studio.picture()),
      user.ftp,
    );
    await user.api.settledJobs(bundle.id, 1);
    const page = await open('/', { account: user.account });
    const summary = await openSummary(page);
    await sees(summary, 'Paper needs a resized copy, which cannot be made of this file');
    await link(summary, 'See which to replace').click();
    await link(page, 'huge.jpg').click();
    const delivery = destinationOf(page, 'Paper');
    await sees(delivery, '900 megapixels');
    expect(await delivery.locator('.primary').allTextContents()).toEqual([
      'Upload a corrected file',
    ]);
    await looksSound(page);
  });
}
