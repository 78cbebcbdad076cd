import { edits, LAPTOP, matchDay } from './caption-match';
import { button, complaintAt, dialogOf, field, sees, seriousFindings } from './desk';

export function captionSelectionTests(stage) {
  const { server, open } = stage;

  async function selectAll(match) {
    const page = await open(`/?bundle=${match.id}`, LAPTOP);
    await button(page, 'Select').click();
    await button(page, `All ${match.names.length} shown`).click();
    return page;
  }

  it('applies one edit, and names the picture for which it failed', async () => {
    const match = await matchDay(stage, 3, { arrival: { country_code: 'NLD', keywords: 'cup' } });
    const page = await selectAll(match);
    await button(page, 'Edit').click();
    const dialog = dialogOf(page);
    await field(dialog, 'Caption').fill('=zz9= warms up');
    await field(dialog, 'Keywords').fill('warm-up');
    await field(dialog, 'Also send the 3 pictures in review').check();
    await button(dialog, 'Apply to 3 pictures').click();
    await sees(dialog, 'Edited 0 of 3 pictures');
    expect(await complaintAt(field(dialog, 'Caption'))).toContain('=zz9= is not a code');
    expect(await seriousFindings(page)).toEqual([]);

    await server.admin.post(`/api/jobs/${match.jobs[1].id}/edit`, { fields: { city: 'Breda' } });
    await field(dialog, 'Caption').fill('=h9= warms up');
    await button(dialog, 'Apply to 3 pictures').click();
    await sees(dialog, 'Edited 2 of 3 pictures');
    await sees(dialog, `${match.names[1]}: This picture has just been corrected`);
    const jobs = await match.reaches(['completed', 'review', 'completed']);
    const edit = {
      caption: 'Ida Holm warms up',
      persons_shown: ['Ida Holm'],
      keywords: ['cup', 'warm-up'],
    };
    expect(jobs.map((job) => job.edits)).toEqual([edit, { city: 'Breda' }, edit]);
  });

  it('discards, undoes that, and releases', async () => {
    const match = await matchDay(stage, 2, { arrival: { country_code: 'NLD', caption: 'Final' } });
    const page = await selectAll(match);
    await button(page, 'Discard').click();
    await sees(page, 'Discarded 2 pictures');
    await match.reaches(['cancelled', 'cancelled']);
    await button(page, 'Undo').click();
    await sees(page, 'Brought back 2 pictures');
    await match.reaches(['review', 'review']);

    await button(page, 'All 2 shown').click();
    await page.getByText('In review', { exact: true }).locator('visible=true').nth(1).waitFor();
    await page.route(`**/${match.jobs[0].id}/release`, (route) => route.abort(), { times: 1 });
    await button(page, 'Release').click();
    await sees(page, 'Released 1 of 2 pictures');
    await sees(page, `${match.names[0]}: The server cannot be reached`);
    await sees(page, '1 selected');
    await button(page, 'Release').click();
    await match.reaches(['completed', 'completed']);
    expect(match.northwire.files()).toEqual(match.names);
  });

  it('waits for the roster, and names what is left from an earlier edit', async () => {
    const match = await matchDay(stage, 2);
    const page = await open(`/?bundle=${match.id}`, LAPTOP);
    let letThrough;
    const gate = new Promise((resolve) => (letThrough = resolve));
    await page.route('**/codes', (route) => gate.then(() => route.continue()));
    for (const name of ['Select', 'All 2 shown', 'Edit']) await button(page, name).click();
    const dialog = dialogOf(page);
    expect(await dialog.count()).toBe(0);
    letThrough();
    await field(dialog, 'Caption').fill('=h9= warms up');
    await button(dialog, 'Close').click();

    await button(page, 'Edit').click();
    await sees(dialog, /Kept from an earlier edit.*: caption and people shown/);
    await button(dialog, 'Start afresh').click();
    expect(await field(dialog, 'Caption').inputValue()).toBe('');
  });

  it('does not release a picture without the caption that was typed for it', async () => {
    const match = await matchDay(stage, 2, { arrival: { country_code: 'NLD', caption: 'Final' } });
    const page = await open(`/captions?bundle=${match.id}`, LAPTOP);
    await edits(page, match.names[0]);
    await page.keyboard.type(': =h9= scores');
    await page.locator('.back').click();
    for (const name of ['Select', 'All 2 shown', 'Release']) await button(page, name).click();
    const refusal = `${match.names[0]}: What you typed for it is not sent yet`;
    await sees(page, refusal);

    await button(page, 'Edit').click();
    const dialog = dialogOf(page);
    await field(dialog, 'Headline').fill('Cup');
    await field(dialog, 'Also send the 1 picture in review').check();
    await button(dialog, 'Apply to 1 picture').click();
    await sees(dialog, refusal);
    await match.reaches(['review', 'completed']);
  });
}
