import { waitFor } from '../support/wait';
import {
  button,
  card,
  destinationOf,
  dialogOf,
  fill,
  link,
  lists,
  rowOf,
  sees,
  seriousFindings,
} from './desk';

/** Counts every click on the page from now on, whoever makes it. */
async function tapCounter(page) {
  await page.evaluate('window.taps = 0; addEventListener("click", () => window.taps++, true)');
  return () => page.evaluate('window.taps');
}

export function pictureTests({ server, studio, agencies, open, pictureOf }) {
  const captioned = (seed, caption) =>
    studio.picture({ seed, tags: { 'XMP-dc:Description': caption } });

  it('is withdrawn in 3 taps, with a notice that can be copied over plain http, and restored', async () => {
    const {
      id,
      folder,
      agencies: [first, second],
    } = await agencies.bundleWith(server.admin, 2);
    await server.admin.put(`/api/destinations/${second.id}`, { enabled: false });
    await server.upload(`${folder}/wrong.jpg`, await studio.picture());
    const page = await open(`/?bundle=${id}`, {
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    await sees(rowOf(page, 'wrong.jpg'), '1 of 2 delivered');

    const taps = await tapCounter(page);
    await link(page, 'wrong.jpg').click();
    await button(page, 'Withdraw').click();
    await button(dialogOf(page), 'Withdraw').click();
    const withdrawn = card(page, 'Withdrawn');
    await sees(withdrawn, 'Agency 1 has it');
    expect(await taps()).toBe(3);
    expect(await withdrawn.getByRole('heading', { level: 3 }).count()).toBe(1);
    const copy = button(withdrawn, 'Copy notice for Agency 1');
    await waitFor(async () => (await copy.boundingBox()).y < 700);
    expect(await seriousFindings(page)).toEqual([]);

    // Loopback counts as secure, so the API that plain http lacks is taken away.
    await page.evaluate(
      'window.real = navigator.clipboard; Object.defineProperty(navigator, "clipboard", {value: undefined}); 0',
    );
    await copy.click();
    await sees(withdrawn, /^Copied$/);
    expect(await page.evaluate('real.readText()')).toMatch(
      /^Please withdraw this picture\..*\n\nwrong\.jpg, sent [\d-]+ [\d:]+ UTC$/,
    );

    await server.admin.put(`/api/destinations/${second.id}`, { enabled: true });
    await button(withdrawn, 'Restore').click();
    await sees(destinationOf(page, 'Agency 2'), 'It was stopped by a withdrawal');
    expect(second.files()).toEqual([]);
    await button(page, 'Retry').click();
    await sees(destinationOf(page, 'Agency 2'), /^Delivered$/);
    expect([first.files(), second.files()]).toEqual([['wrong.jpg'], ['wrong.jpg']]);
  });

  it('still says who has a withdrawn picture after it is uploaded again', async () => {
    const { id, folder } = await agencies.bundleWith(server.admin, 1);
    const bytes = await studio.picture();
    await server.upload(`${folder}/again.jpg`, bytes);
    const [first] = await server.admin.settledJobs(id, 1);
    await server.admin.post(`/api/jobs/${first.id}/withdraw`);
    await server.upload(`${folder}/again.jpg`, bytes);
    const [, again] = await server.admin.settledJobs(id, 2);
    const agency = destinationOf(await open(`/pictures/${again.id}`), 'Agency 1');
    await sees(agency, /^Has it$/);
    expect(await agency.innerText()).not.toContain('have not been run');
  });

  it('says why an agency was not chosen, and sends it there in 3 taps', async () => {
    const {
      id,
      folder,
      setRules,
      agencies: [wire, club, unused],
    } = await agencies.bundleWith(server.admin, 3);
    const athlete = { field: 'persons_shown', operator: 'contains', value: 'Ida Holm' };
    await setRules([
      { type: 'distribute_all', destination_ids: [wire.id] },
      { type: 'filtered_distribute', filters: [{ ...athlete, destination_ids: [club.id] }] },
    ]);
    await server.upload(`${folder}/team.jpg`, await pictureOf('Tom Okafor'));
    await server.admin.settledJobs(id, 1);
    const page = await open(`/?bundle=${id}`);

    const taps = await tapCounter(page);
    await link(page, 'team.jpg').click();
    await sees(destinationOf(page, 'Agency 2'), 'People shown contains "Ida Holm"');
    await sees(destinationOf(page, 'Agency 3'), 'No rule sends anything here');
    await button(page, 'Send to Agency 2').click();
    await button(dialogOf(page), 'Send').click();
    await sees(destinationOf(page, 'Agency 2'), /^Delivered$/);
    expect(await taps()).toBe(3);
    await sees(destinationOf(page, 'Agency 2'), 'Sent by hand');
    expect([club.files(), unused.files()]).toEqual([['team.jpg'], []]);
  });

  it('stays away from an agency after "Don’t send", through a retry and a second copy', async () => {
    const {
      id,
      folder,
      agencies: both,
    } = await agencies.bundleWith(server.admin, 2, { password: 'wrong' });
    await server.upload(`${folder}/a.jpg`, await studio.picture());
    const [job] = await server.admin.settledJobs(id, 1);
    const page = await open(`/pictures/${job.id}`);
    const second = destinationOf(page, 'Agency 2');
    await sees(second, 'Agency 2 refused the user name or password');
    expect(await second.locator('.primary:visible').allTextContents()).toEqual(['Check settings']);

    await button(page, 'Don’t send to Agency 1').click();
    await sees(destinationOf(page, 'Agency 1'), /^Cancelled$/);
    for (const { id: each, settings } of both)
      await server.admin.put(`/api/destinations/${each}`, { password: settings.password });
    await button(page, 'Retry Agency 2').click();
    await sees(page, '1 of 2 delivered');
    await button(page, 'Send again to Agency 2').click();
    await button(dialogOf(page), 'Send again').click();
    await waitFor(async () => (await page.getByText('Agency 2: delivered as').count()) === 2);
    await server.admin.settledJob(job.id);
    expect(both[0].files()).toEqual([]);
  });

  it('says what a held picture lacks, takes a corrected file, and shows both versions', async () => {
    const {
      id,
      folder,
      agencies: [agency],
    } = await agencies.bundleWith(server.admin, 1, {
      requirements: [{ field: 'caption', operator: 'exists' }],
    });
    await server.upload(`${folder}/DSC_1.JPG`, await studio.picture({ seed: 7 }));
    const page = await open(`/?bundle=${id}`);
    await link(page, 'DSC_1.JPG').click();
    const item = destinationOf(page, 'Agency 1');
    await sees(item, 'Agency 1 needs a caption');
    await sees(card(page, 'Timeline'), 'Agency 1 needs a caption');
    expect(await item.locator('.primary:visible').allTextContents()).toEqual([
      'Add what is missing',
    ]);
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      button(item, 'Upload a corrected file').click(),
    ]);
    const buffer = await captioned(7, 'Ida Holm wins');
    await chooser.setFiles({ name: 'DSC_1 (1).JPG', mimeType: 'image/jpeg', buffer });
    await sees(item, 'Has version 2');
    expect(agency.files()).toEqual(['DSC_1.JPG']);
    expect(await page.getByText('Ida Holm wins').count()).toBe(1);
    expect(await seriousFindings(page)).toEqual([]);

    await link(card(page, 'Versions'), 'Version 1').click();
    await sees(page, 'A later upload has replaced this one');
    expect(await card(page, 'Deliveries').getByRole('button').count()).toBe(0);
    await link(page, 'See the current version').click();
    await sees(item, 'Has version 2');
    await page.locator('.back').click();
    await lists(page, ['DSC_1.JPG']);
    await server.upload(`${folder}/DSC_1.JPG`, await captioned(7, 'Ida Holm wins again'));
    await sees(rowOf(page, 'DSC_1.JPG').filter({ hasText: 'wins again' }), '3 versions');
    await lists(page, ['DSC_1.JPG']);
  });

  it('lets a member withdraw their own pictures, but neither send nor restore', async () => {
    const { id, folder } = await agencies.bundleWith(server.admin, 1);
    const member = await server.addUser('stringer');
    await server.admin.put(`/api/bundles/${id}`, { member_ids: [member.id] });
    await server.upload(`${folder}/theirs.jpg`, await studio.picture());
    await server.upload(`${folder}/mine.jpg`, await studio.picture(), member.ftp);
    await server.admin.settledJobs(id, 2);
    const page = await open('/', {
      account: { username: 'stringer', password: 'stringer-secret' },
    });
    const actions = () => card(page, 'Deliveries').getByRole('button').allTextContents();
    await link(page, 'theirs.jpg').click();
    await sees(destinationOf(page, 'Agency 1'), 'theirs.jpg');
    expect(await actions()).toEqual([]);

    await button(page, 'Previous picture').click();
    await sees(destinationOf(page, 'Agency 1'), 'mine.jpg');
    expect(await actions()).toEqual(['Withdraw']);
    await button(page, 'Withdraw').click();
    await fill(dialogOf(page), { 'Reason (optional)': 'Wrong athlete' });
    await button(dialogOf(page), 'Withdraw').click();
    await sees(card(page, 'Withdrawn'), 'Reason: Wrong athlete');
    expect(await button(page, 'Restore').count()).toBe(0);
  });
}
