import { ADMIN } from '../support/imagebundle';
import { button, complaintAt, field, fill, isLive, link, rowOf, sees, signIn } from './desk';

export function accessTests({ server, studio, agencies, open }) {
  it('keeps the session over a reload, out of reach of scripts, and ends it at sign-out', async () => {
    const page = await open('/account', { account: null });
    await fill(page, { 'User name': ADMIN.username, Password: 'wrong' });
    await button(page, 'Sign in').click();
    await sees(page.getByRole('alert'), /password/);
    await signIn(page, ADMIN);
    await page.reload();
    await isLive(page);
    expect(
      await page.evaluate(() => [document.cookie, localStorage.length, sessionStorage.length]),
    ).toEqual(['', 0, 0]);

    const cookies = await page.context().cookies();
    await button(page, 'Sign out').click();
    await button(page, 'Sign in').waitFor();
    await page.context().addCookies(cookies);
    await page.reload();
    await button(page, 'Sign in').waitFor();
  });

  it('creates a user, who changes their password and keeps a draft through a revoked session', async () => {
    const admin = await open('/users/new');
    await fill(admin, { 'User name': 'admin', 'Desk password': 'first-secret' });
    await button(admin, 'Create user').click();
    expect(await complaintAt(field(admin, 'User name'))).toContain('is taken');
    await fill(admin, { 'User name': 'pitchside' });
    await button(admin, 'Create user').click();
    await sees(admin, 'Note the FTP password now');

    const page = await open('/account', {
      account: { username: 'pitchside', password: 'first-secret' },
    });
    expect(await link(page, 'Manage users').count()).toBe(0);
    await fill(page, {
      'Current desk password': 'first-secret',
      'New desk password': 'second-secret',
    });
    await button(page, 'Change desk password').click();
    await sees(page, /^Changed$/);
    await server.anonymous.logIn('pitchside', 'second-secret');
    await link(page, 'Bundles').click();
    await link(page, 'New bundle').click();
    await fill(page, { Name: 'Half typed' });

    await link(admin, 'Done').click();
    await admin.getByRole('link', { name: 'pitchside' }).click();
    await fill(admin, { 'New desk password': 'third-secret' });
    await button(admin, 'Change desk password').click();
    await sees(admin, /^Changed$/);
    await sees(page, 'Your session has ended');
    await signIn(page, { username: 'pitchside', password: 'third-secret' });
    expect(await field(page, 'Name').inputValue()).toBe('Half typed');
  });

  it('works by keyboard alone, from signing in to a retry and a dialog', async () => {
    const bundle = await agencies.bundleWith(server.admin, 1);
    await bundle.setRules([]);
    await server.upload(`${bundle.folder}/keys.jpg`, await studio.picture());
    await server.admin.settledJobs(bundle.id, 1);
    await bundle.setRules([bundle.toAll]);
    const page = await open(`/?bundle=${bundle.id}`, { account: null });
    async function tabTo(target) {
      await target.waitFor();
      for (let presses = 0; presses < 40; presses++) {
        await page.keyboard.press('Tab');
        if (await target.evaluate((element) => element.matches(':focus-visible'))) return;
      }
      throw new Error(`Tab does not reach ${target}`);
    }
    const press = (target) => tabTo(target).then(() => page.keyboard.press('Enter'));

    await tabTo(field(page, 'User name'));
    await page.keyboard.type(ADMIN.username);
    await tabTo(field(page, 'Password'));
    await page.keyboard.type(`${ADMIN.password}\n`);
    await press(button(page, '1 picture sent nowhere'));
    await press(button(page, 'Retry'));
    await sees(rowOf(page, 'keys.jpg'), 'Agency 1: delivered');
    await press(link(page, 'keys.jpg'));
    await press(button(page, 'Send again to Agency 1'));
    await page.getByRole('dialog').waitFor();
    await page.keyboard.press('Escape');
    expect(await page.locator(':focus').textContent()).toBe('Send again');
  });
}
