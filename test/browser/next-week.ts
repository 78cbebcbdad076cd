import { waitFor } from '../support/wait';
import { button, complaintAt, field, fill, link, lists, sees } from './desk';
import { effortCounter, freelancer, looksSound } from './match-steps';

export function nextWeekTests({ server, studio, agencies, open }) {
  const optionsIn = (select) => select.locator('option').allTextContents();

  it('sets up next week’s match in 3 taps and a name, with no change to the camera', async () => {
    const user = await freelancer(server, 'weekly');
    const [wire, club] = [await agencies.open(), await agencies.open()];
    const last = await user.addBundle('Round 12', [
      { recipient_id: (await user.addRecipient('Northwire', wire)).id },
      { name: 'Club', ...club.settings },
    ]);
    await user.api.put(`/api/users/${user.id}`, { default_bundle_id: last.id });
    const page = await open('/', { account: user.account });
    const { effort, tap, type } = effortCounter();

    await tap(link(page, 'Bundles'));
    await tap(link(page, 'Copy Round 12'));
    await type(field(page, 'Name of the copy'), 'Round 13');
    await looksSound(page);
    await tap(button(page, 'Create copy'));
    await page.getByRole('heading', { name: 'Round 13', level: 1 }).waitFor();
    expect(effort).toEqual({ taps: 3, fields: 1 });
    await looksSound(page);

    await server.upload('kick-off.jpg', await studio.picture(), user.ftp);
    const [job] = await user.api.settledJobs(Number(page.url().split('/').at(-1)), 1);
    expect(job.status).toBe('completed');
    expect([wire.files(), club.files()]).toEqual([['kick-off.jpg'], ['kick-off.jpg']]);
    expect(await user.api.get(`/api/bundles/${last.id}`)).toMatchObject({ archived: false });
  });

  it('archives a bundle with its copy, keeps its history within reach, and brings it back', async () => {
    const user = await freelancer(server, 'tidy');
    const agency = await agencies.open();
    const old = await user.addBundle('Semi-final', [{ name: 'Club', ...agency.settings }]);
    await server.upload(`${old.upload_folder}/goal.jpg`, await studio.picture(), user.ftp);
    await user.api.settledJobs(old.id, 1);
    const page = await open(`/bundles/${old.id}/copy`, { account: user.account });
    await field(page, 'Archive Semi-final').check();
    await button(page, 'Create copy').click();
    expect(await complaintAt(field(page, 'Name of the copy'))).not.toBe('');
    await fill(page, { 'Name of the copy': 'Final' });
    await button(page, 'Create copy').click();
    await link(page, 'Copy Final').waitFor();

    await link(page, 'Upload').click();
    await field(page, 'Bundle').waitFor();
    expect(await optionsIn(field(page, 'Bundle'))).toEqual(['Final']);
    await link(page, 'Account').click();
    await field(page, 'Default bundle').waitFor();
    expect(await optionsIn(field(page, 'Default bundle'))).toEqual(['None: refuse them', 'Final']);
    await link(page, 'Health').click();
    await sees(page, 'Up to date');
    await link(page, 'Bundles').click();
    await sees(page, 'Your default');
    expect(await link(page, 'Semi-final').count()).toBe(0);
    await page.getByText('Archived (1)').click();
    await looksSound(page);
    await link(page, 'Semi-final').click();
    await looksSound(page);
    await link(page, 'Pictures').click();
    await lists(page, ['goal.jpg']);
    await page.goBack();
    await link(page.getByRole('main'), 'Deliveries').click();
    await link(page, 'goal.jpg').waitFor();
    await page.goBack();

    await button(page, 'Unarchive').click();
    await button(page, 'Unarchive').waitFor({ state: 'detached' });
    await server.upload(`${old.upload_folder}/late.jpg`, await studio.picture(), user.ftp);
    await waitFor(() => agency.files().includes('late.jpg'), 'the late picture');
  });

  it('says that archiving the default bundle stops the camera', async () => {
    const user = await freelancer(server, 'hasty');
    const { id } = await user.api.post('/api/bundles', { name: 'Derby' });
    await user.api.put(`/api/users/${user.id}`, { default_bundle_id: id });
    const page = await open(`/bundles/${id}/settings`, { account: user.account });
    await sees(page, 'This is your default bundle');
    await looksSound(page);
    await button(page, 'Archive').click();
    await sees(page, 'This bundle is archived');
    await link(page, 'Account').click();
    await sees(page, 'That bundle is archived, so those pictures are refused');
    await looksSound(page);
  });
}
