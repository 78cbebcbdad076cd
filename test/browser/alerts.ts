import { Webhook } from 'standardwebhooks';
import { alertReceivers } from '../support/alert-receivers';
import { waitFor } from '../support/wait';
import { button, card, complaintAt, dialogOf, field, fill, link, sees } from './desk';
import { looksSound } from './match-steps';

// As the admin, since nobody else may name a receiver on loopback.
export function alertTests({ server, studio, agencies, open }) {
  const openReceiver = alertReceivers();
  afterEach(async () => {
    for (const { id } of await server.admin.get('/api/alerts'))
      await server.admin.delete(`/api/alerts/${id}`);
  });

  it('adds and tests an ntfy channel, keeps its address in an edit, and explains mail', async () => {
    const receiver = await openReceiver();
    const page = await open('/account');
    await link(page, 'Alerts').click();
    await button(page, 'New channel').click();
    await button(page, 'Mail').click();
    await sees(page, 'This server cannot send mail yet');
    await looksSound(page);
    await button(page, 'ntfy').click();
    await fill(page, { 'Address of the topic': receiver.url });
    await button(page, 'Save and test').click();
    expect(await complaintAt(field(page, 'Address of the topic'))).toContain('end with the topic');
    await fill(page, {
      'Address of the topic': `${receiver.url}/pitch`,
      'Access token (optional)': 'tk_1',
    });
    await looksSound(page);
    await button(page, 'Save and test').click();
    await sees(card(page, 'ntfy to 127.0.0.1'), 'A test was sent');

    await button(page, 'Edit').click();
    await field(page, 'A picture is held back').uncheck();
    await button(page, 'Save and test').click();
    await sees(card(page, 'ntfy to 127.0.0.1'), 'An agency refuses the login');
    await sees(page, 'A test was sent');
    expect(receiver.posts).toMatchObject(
      Array(2).fill({ body: { topic: 'pitch' }, headers: { authorization: 'Bearer tk_1' } }),
    );
    expect((await server.admin.get('/api/alerts'))[0].causes).not.toContain('picture_held');
    await button(page, 'Delete').click();
    await button(dialogOf(page), 'Delete').click();
    await sees(page, 'No alerts yet');
  });

  it('shows a webhook’s secret once, and why its last alert was not sent', async () => {
    const receiver = await openReceiver();
    const bundle = await agencies.bundleWith(server.admin, 1);
    const page = await open('/alerts');
    await button(page, 'New channel').click();
    await button(page, 'Webhook').click();
    await fill(page, { Address: `${receiver.url}/hook` });
    await field(page, 'About').selectOption(String(bundle.id));
    await field(page, 'A picture is delivered (each one)').check();
    await button(page, 'Save').click();
    const shown = page.getByText(/^whsec_/);
    async function signsTestsWith(secret) {
      const tested = page.waitForResponse(/\/test$/);
      await button(page, 'Test').click();
      await tested;
      const { raw, headers } = receiver.posts.at(-1);
      expect(new Webhook(secret).verify(raw, headers)).toMatchObject({ type: 'test' });
      await sees(page, 'A test was sent');
    }
    const secret = await shown.textContent();
    await signsTestsWith(secret);
    await looksSound(page);
    await button(page, 'New secret').click();
    await button(dialogOf(page), 'New secret').click();
    await signsTestsWith(await shown.filter({ hasNotText: secret }).textContent());

    receiver.status = 500;
    await server.upload(`${bundle.folder}/told.jpg`, await studio.picture());
    await waitFor(async () => (await server.admin.get('/api/alerts'))[0].last_error, 'an error');
    await link(page, 'Health').click();
    await link(page, 'Alerts').click();
    await sees(page, 'The last alert could not be sent');
    expect(await shown.count()).toBe(0);
    await looksSound(page);
  });
}
