import { button, card, field, fill, link, sees } from './desk';

const fact = (scope, name) => scope.locator(`dt:text-is("${name}") + dd`);

/** Whether the browser would ask before leaving the page. */
const hasUnsavedWork = (page) =>
  page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));

export function setUpTests({ server, agencies, open, pictureOf }) {
  it('takes a pasted address apart, tests it at once, and leaves its condition to the rules', async () => {
    const { id } = await agencies.bundleWith(server.admin, 3);
    const { port } = (await agencies.open()).settings;
    const page = await open(`/bundles/${id}/destinations/new`, {
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    await fill(page, { Name: 'Wire' });
    await field(page, 'Server').focus();
    const address = ` ftp://agency:agency%2Dsecret@127.0.0.1:${port}/match%20day `;
    await page.evaluate((text) => navigator.clipboard.writeText(text), address);
    await page.keyboard.press('ControlOrMeta+v');
    const labels = ['Server', 'Port', 'User name', 'Password', 'Folder (optional)'];
    expect(await Promise.all(labels.map((label) => field(page, label).inputValue()))).toEqual([
      '127.0.0.1',
      String(port),
      'agency',
      'agency-secret',
      '/match day',
    ]);
    await field(page, 'Every picture').uncheck();
    await button(page, 'Add destination').click();
    const wire = card(page, 'Wire');
    await sees(wire, 'The connection works');
    await page.waitForFunction(
      (notice) => notice.getBoundingClientRect().bottom < innerHeight,
      await wire.getByRole('status').elementHandle(),
    );

    await link(page, 'Rules').click();
    await page.goBack();
    await sees(wire, 'No rule sends pictures here yet');
    expect(await wire.getByRole('status').count()).toBe(0);
    await link(page, 'Rules').click();
    await button(page, 'Send some pictures').click();
    await field(page, 'Wire').last().check();
    await field(page, 'Test').selectOption('in');
    await fill(page, { 'Value 1': 'Zoë Müller, Ann Lee' });
    await button(page, 'Split into 2').click();
    await button(page, 'Add value').click();
    await fill(page, { 'Value 3': 'Smith, Jr.' });
    await sees(page, 'This counts as one value');
    await button(page, 'Keep as one').click();
    expect(await page.getByText('This counts as one value').count()).toBe(0);
    await button(page, 'Save rules').click();
    await sees(page, /^Saved$/);

    const { destinations } = await server.admin.post(`/api/bundles/${id}/preview`, {
      metadata: { persons_shown: ['ZOE MULLER'] },
    });
    expect(destinations.at(-1)).toMatchObject({ destination_name: 'Wire', outcome: 'send' });
    await link(page, 'Destinations').click();
    expect(await fact(wire, 'Gets').textContent()).toBe(
      'Pictures of “Zoë Müller”, “Ann Lee”, “Smith, Jr.”',
    );
  });

  it('reads a typed address on Enter, and shows that its password is refused', async () => {
    const { id } = await agencies.bundleWith(server.admin, 0);
    const { port } = (await agencies.open()).settings;
    const page = await open(`/bundles/${id}/destinations/new`);
    await fill(page, { Name: 'Wire', 'User name': 'agency', Password: 'wrong' });
    await field(page, 'Server').pressSequentially(`127.0.0.1:${port}/in\n`);
    await sees(card(page, 'Wire'), `agency at 127.0.0.1:${port} · /in`);
    await sees(card(page, 'Wire').getByRole('status'), /password/);
  });

  it('counts typing in the JSON view as a change, but not looking at it', async () => {
    const { id } = await agencies.bundleWith(server.admin, 1);
    const page = await open(`/bundles/${id}/rules`);
    await button(page, 'JSON').click();
    await field(page, 'Rules as JSON').waitFor();
    expect(await hasUnsavedWork(page)).toBe(false);
    await fill(page, { 'Rules as JSON': '{"rules": [' });
    expect(await hasUnsavedWork(page)).toBe(true);
    await link(page, 'Camera').click();
    await link(page, 'Rules').click();
    expect(await field(page, 'Rules as JSON').inputValue()).toBe('{"rules": [');
  });

  it('says what an agency gets, and which of its rewrites changed nothing', async () => {
    const bundle = await agencies.bundleWith(server.admin, 1, {
      requirements: ['caption', 'byline'].map((name) => ({ field: name, operator: 'exists' })),
    });
    const remove = (find) => ({ field: 'caption', operation: 'replace', find, replacement: '' });
    await bundle.setRules([bundle.toAll], {
      [bundle.agencies[0].id]: [
        remove('loses'),
        remove(' wins'),
        { operation: 'strip', tags: ['gps'] },
      ],
    });
    const page = await open(`/bundles/${bundle.id}`);
    expect(await fact(page, 'Gets').textContent()).toBe('Every picture');
    expect(await fact(page, 'Requires').textContent()).toBe('Caption and photographer');
    await sees(fact(page, 'Rewrites'), 'Remove “loses” from the caption');

    await link(page, 'Rules').click();
    await field(page, 'Drop or choose a JPEG to try').setInputFiles({
      name: 'try.jpg',
      mimeType: 'image/jpeg',
      buffer: await pictureOf('Athlete One'),
    });
    const notes = card(page, 'Preview').getByText('changed nothing');
    await notes.first().waitFor();
    expect(await notes.allTextContents()).toEqual([
      'Rewrite 1 changed nothing in this picture',
      'Rewrite 3 changed nothing in this picture',
    ]);
    expect(await card(page, 'Preview').innerText()).not.toMatch(/byline|transform/i);
    await field(page, 'Find').first().fill('One');
    await page.getByText('Rewrite 1 changed nothing').waitFor({ state: 'detached' });
    await sees(page, 'Rewrite 3 changed nothing');
  });

  it('sets editors from either page, and a correction prefix with its space', async () => {
    const {
      id,
      agencies: [agency],
    } = await agencies.bundleWith(server.admin, 1);
    const home = `/api/bundles/${id}`;
    await server.admin.put(home, { name: 'Edited' });
    const user = await server.admin.post('/api/users', { username: 'night desk', password: 'x' });
    const page = await open(`/bundles/${id}/settings`);
    const save = (name) =>
      button(page, name)
        .click()
        .then(() => sees(page, /^Saved$/));
    await field(page.getByRole('group', { name: 'Editors' }), 'night desk').check();
    await save('Save settings');
    expect(await server.admin.get(home)).toMatchObject({ editor_ids: [user.id], member_ids: [] });

    await page.goto(`/users/${user.id}`);
    await field(page.getByRole('group', { name: 'Editor of' }), 'Edited').uncheck();
    await save('Save user');
    expect((await server.admin.get(home)).editor_ids).toEqual([]);

    await page.goto(`/bundles/${id}/destinations/${agency.id}`);
    await page.getByText('Corrections', { exact: true }).click();
    for (const prefix of ['CORRECTION: ', null]) {
      await fill(page, { 'Text before a corrected caption': prefix ?? '' });
      await save('Save and test');
      expect((await server.admin.get(`/api/destinations/${agency.id}`)).correction_prefix).toBe(
        prefix,
      );
    }
  });

  it('deletes a bundle from a card of its own', async () => {
    const { id } = await agencies.bundleWith(server.admin, 0);
    const page = await open(`/bundles/${id}/settings`);
    await button(card(page, 'Delete this bundle'), 'Delete bundle').click();
    expect(await button(page.locator('form'), 'Delete bundle').count()).toBe(0);
    await button(page.getByRole('dialog'), 'Delete bundle').click();
    await link(page, 'New bundle').waitFor();
    expect((await server.admin.request('GET', `/api/bundles/${id}`)).status).toBe(404);
  });
}
