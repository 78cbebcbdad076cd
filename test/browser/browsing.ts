import { waitFor } from '../support/wait';
import { button, dialogOf, field, fill, link, lists, rowOf, sees, seriousFindings } from './desk';
import { appendPastJobs } from './past-jobs';

const LAPTOP = { width: 1440, height: 900 };

export function browsingTests({ server, studio, agencies, open }) {
  const titled = (page, name) => page.getByRole('heading', { name, level: 1 }).waitFor();

  it('steps through what was searched for, and comes back to the same place', async () => {
    const {
      id,
      agencies: [agency],
    } = await agencies.bundleWith(server.admin, 1);
    await appendPastJobs(server.settings.DATA_DIR, id, [{ id: agency.id, name: 'Wire' }], 180);
    await server.admin.settledJobs(id, 180);
    const page = await open(`/?bundle=${id}`);
    await fill(page, { Search: 'zoe' });
    await page.waitForURL(/q=zoe/);
    // The 49th of 60, so the steps go beyond the first page.
    await link(page, 'MATCH_0035.JPG').evaluate((it) => it.scrollIntoView({ block: 'center' }));
    const { y } = await rowOf(page, 'MATCH_0035.JPG').boundingBox();
    await link(page, 'MATCH_0035.JPG').click();
    await sees(page, '49 of 60');
    await button(page, 'Next picture').click();
    await titled(page, 'MATCH_0032.JPG');
    await page.keyboard.press('ArrowRight');
    await titled(page, 'MATCH_0029.JPG');

    await button(page, 'Large view').click();
    await page.keyboard.press('ArrowRight');
    await dialogOf(page).getByRole('img', { name: 'MATCH_0026.JPG' }).waitFor();
    await dialogOf(page).getByText('Loading all').waitFor({ state: 'detached' });
    await button(dialogOf(page), 'Actual size').click();
    await waitFor(() =>
      dialogOf(page)
        .locator('img')
        .evaluate((it) => it.width === it.naturalWidth),
    );
    expect(await seriousFindings(page)).toEqual([]);
    await page.keyboard.press('Escape');
    await dialogOf(page).waitFor({ state: 'detached' });
    await page.keyboard.press('ArrowLeft');
    await titled(page, 'MATCH_0029.JPG');

    await page.locator('.back').click();
    expect(await field(page, 'Search').inputValue()).toBe('zoe');
    expect((await rowOf(page, 'MATCH_0029.JPG').boundingBox()).y).toBeCloseTo(y, -1);
    expect(await page.locator(':focus').textContent()).toBe('MATCH_0029.JPG');
  });

  it('filters by agency, photographer and the user’s own days, all in the address', async () => {
    const {
      id,
      folder,
      setRules,
      agencies: [wire, club],
    } = await agencies.bundleWith(server.admin, 2);
    await server.admin.put(`/api/destinations/${club.id}`, { name: 'Rowing club' });
    const member = await server.addUser('second-shooter');
    await server.admin.put(`/api/bundles/${id}`, { member_ids: [member.id] });
    await server.upload(`${folder}/a.jpg`, await studio.picture());
    await server.upload(`${folder}/b.jpg`, await studio.picture(), member.ftp);
    await server.admin.settledJobs(id, 2);
    await setRules([{ type: 'distribute_all', destination_ids: [wire.id] }]);
    await server.upload(`${folder}/c.jpg`, await studio.picture(), member.ftp);
    const [, { created_at }] = await server.admin.settledJobs(id, 3);

    // A zone in which it is another day than in UTC.
    const timezoneId = new Date(created_at).getUTCHours() < 11 ? 'Etc/GMT+12' : 'Etc/GMT-14';
    const day = new Date(created_at).toLocaleDateString('sv', { timeZone: timezoneId });
    const page = await open(`/?bundle=${id}`, { viewport: LAPTOP, timezoneId });
    await field(page, 'Agency').selectOption('Rowing club');
    await lists(page, ['b.jpg', 'a.jpg']);
    await field(page, 'Photographer').selectOption('second-shooter');
    await lists(page, ['b.jpg']);
    await sees(rowOf(page, 'b.jpg'), 'second-shooter · Test');
    await fill(page, { From: created_at.slice(0, 10), To: created_at.slice(0, 10) });
    await lists(page, []);
    await fill(page, { From: day, To: day });
    await button(page, 'Show as a list').click();
    expect(new URL(page.url()).search).toBe(
      `?bundle=${id}&agency=${club.id}&photographer=${member.id}&from=${day}&to=${day}&view=list`,
    );
    await page.reload();
    await lists(page, ['b.jpg']);
  });

  it('retries, sends and withdraws a selection', async () => {
    const {
      id,
      folder,
      setRules,
      agencies: [wire, club],
    } = await agencies.bundleWith(server.admin, 2);
    await setRules([]);
    for (const name of ['a', 'b', 'c', 'd'])
      await server.upload(`${folder}/${name}.jpg`, await studio.picture());
    await server.admin.settledJobs(id, 4);
    await setRules([{ type: 'distribute_all', destination_ids: [wire.id] }]);
    const page = await open(`/?bundle=${id}`, { viewport: LAPTOP });
    const bar = page.getByRole('group', { name: 'Selection' });
    await button(page, 'Select').click();
    await field(page, 'Select c.jpg').click();
    await field(page, 'Select a.jpg').click({ modifiers: ['Shift'] });
    await sees(bar, '3 selected');
    await button(bar, 'Don’t send').waitFor();
    await button(bar, 'Retry').click();
    await sees(bar, 'Retried 3 pictures');
    for (const name of ['a.jpg', 'b.jpg', 'c.jpg']) await sees(rowOf(page, name), /^Delivered$/);
    expect(wire.files()).toEqual(['a.jpg', 'b.jpg', 'c.jpg']);

    await field(page, 'Select a.jpg').check();
    await field(page, 'Select d.jpg').check();
    await button(bar, 'Send').click();
    await sees(dialogOf(page).getByRole('listitem').filter({ hasText: 'Agency 1' }), '1 to send');
    await field(dialogOf(page), 'Agency 2').check();
    expect(await seriousFindings(page)).toEqual([]);
    await button(dialogOf(page), 'Send 2 pictures').click();
    await sees(bar, 'Sending 2 pictures');
    await server.admin.settledJobs(id, 4);
    expect([wire.files().length, club.files()]).toEqual([3, ['a.jpg', 'd.jpg']]);

    await button(bar, 'All 4 shown').click();
    await button(bar, 'Withdraw').click();
    await button(dialogOf(page), 'Withdraw').click();
    await sees(dialogOf(page), 'Withdrew 4 pictures');
    await sees(dialogOf(page), 'Agency 1 has 3 files');
    await sees(dialogOf(page), 'Agency 2 has 2 files');
    expect(await seriousFindings(page)).toEqual([]);
    await button(dialogOf(page), 'Done').click();
    await sees(rowOf(page, 'd.jpg'), 'Agency 2: has it');
  });
}
