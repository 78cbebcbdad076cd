import { button, card, complaintAt, field, fill, isLive, sees } from './desk';

const fact = (scope, name) => scope.locator(`dt:text-is("${name}") + dd`).textContent();

export function userTests({ server, studio, open }) {
  it('makes a member whose camera card is enough to upload', async () => {
    const derby = await server.admin.post('/api/bundles', { name: 'Derby' });
    const relay = await server.admin.post('/api/bundles', { name: 'Relay' });
    const page = await open('/users/new');
    await fill(page, { 'User name': 'Zoë Müller', 'Desk password': '1' });
    await field(page.getByRole('group', { name: 'Member of' }), 'Derby').check();
    await button(page, 'Create user').click();
    expect(await complaintAt(field(page, 'Desk password'))).toContain('Too short');
    await fill(page, { 'Desk password': 'corner flag tuesday' });
    await button(page, 'Create user').click();

    const [user, password] = [await fact(page, 'FTP user name'), await fact(page, 'FTP password')];
    expect(user).toBe('zoe_muller_ftp');
    expect(await fact(page, 'Port')).toBe(String(server.settings.FTP_PORT));
    const path = `${await fact(page, 'Folder')}/first.jpg`;
    await server.upload(path, await studio.picture(), { user, password });
    const [{ user_id }] = await server.admin.settledJobs(derby.id, 1);

    await page.goto(`/users/${user_id}`);
    const members = page.getByRole('group', { name: 'Member of' });
    await field(members, 'Derby').uncheck();
    await field(members, 'Relay').check();
    await server.admin.put(`/api/bundles/${relay.id}`, { member_ids: [1] });
    await button(page, 'Save user').click();
    await sees(page, /^Saved$/);
    expect(await fact(page, 'Folder')).toBe(`/${relay.upload_folder}`);
    expect((await server.admin.get(`/api/bundles/${derby.id}`)).member_ids).toEqual([]);
    expect((await server.admin.get(`/api/bundles/${relay.id}`)).member_ids).toEqual([1, user_id]);
  });

  it('shows the FTP password of a new user whose bundle has gone meanwhile', async () => {
    const { id } = await server.admin.post('/api/bundles', { name: 'Called off' });
    const page = await open('/users/new');
    await fill(page, { 'User name': 'late', 'Desk password': 'corner flag tuesday' });
    await field(page.getByRole('group', { name: 'Member of' }), 'Called off').check();
    await server.admin.request('DELETE', `/api/bundles/${id}`);
    await button(page, 'Create user').click();
    await sees(page.getByRole('alert'), 'Called off could not be changed');
    expect(await fact(page, 'FTP password')).toMatch(/^\S{8,}$/);
  });

  it('changes a desk password only for the current one, and stays signed in', async () => {
    const account = { username: 'touchline', password: '1' };
    await server.admin.post('/api/users', account);
    const page = await open('/account', { account });
    let logins = 0;
    page.on('request', (request) => (logins += Number(request.url().endsWith('/login'))));
    const change = async (current, next) => {
      await fill(page, { 'Current desk password': current, 'New desk password': next });
      await button(page, 'Change desk password').click();
    };
    await change('1', 'Touchline2026');
    expect(await complaintAt(field(page, 'New desk password'))).toContain('user name');
    await change('', 'corner flag tuesday');
    await sees(page, 'Type the one that you signed in with');
    expect(logins).toBe(0);
    await change('2', 'corner flag tuesday');
    await sees(page, 'This is not your current desk password');
    expect(logins).toBe(1);
    await fill(page, { 'New FTP password': '1' });
    await button(page, 'Change FTP password').click();
    await sees(card(page, 'FTP password'), 'Too short');

    await page.reload();
    await change('1', 'corner flag tuesday');
    await sees(page, /^Changed$/);
    await page.reload();
    await isLive(page);
    await server.anonymous.logIn('touchline', 'corner flag tuesday');
  });

  it("lets Swagger UI use the desk's session, for as long as it lasts", async () => {
    const page = await open('/account');
    await page.goto('/docs/');
    await page.getByText('The user who is logged in').click();
    await button(page, 'Try it out').click();
    const execute = async () => {
      const answer = page.waitForResponse('**/api/auth/me');
      await button(page, 'Execute').click();
      return (await answer).status();
    };
    expect(await execute()).toBe(200);
    const authorize = (token) => page.evaluate(`ui.preauthorizeApiKey('bearer', '${token}') && 0`);
    await authorize('a-token-of-my-own');
    expect(await execute()).toBe(401);
    await page.evaluate("ui.authActions.logout(['bearer']) && 0");
    expect(await execute()).toBe(200);
    await page.evaluate(() => fetch('/api/auth/logout', { method: 'POST' }).then(() => 0));
    expect(await execute()).toBe(401);
  });
}
