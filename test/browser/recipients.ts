import { waitFor } from '../support/wait';
import {
  button,
  card,
  complaintAt,
  dialogOf,
  field,
  fill,
  link,
  lists,
  openSummary,
  sees,
} from './desk';
import { effortCounter, freelancer, looksSound } from './match-steps';

export function recipientTests({ server, studio, agencies, open }) {
  /** Bundles that each send one picture to the same recipient. */
  async function rounds(user, recipient, count, settings = {}) {
    const bundles = [];
    for (let round = 1; round <= count; round++) {
      const bundle = await user.addBundle(
        `Round ${round}`,
        [{ recipient_id: recipient.id }],
        settings,
      );
      await server.upload(`${bundle.upload_folder}/${round}.jpg`, await studio.picture(), user.ftp);
      bundles.push(bundle);
    }
    return bundles;
  }
  const problemsAre = (user, kinds) =>
    waitFor(async () => {
      const { problems } = await user.api.get('/api/summary');
      return String(problems.map(({ kind }) => kind)) === String(kinds);
    }, `the problems ${kinds}`);

  it('mends a password that five bundles use, and sends what failed, in 3 taps and 1 field', async () => {
    const user = await freelancer(server, 'mender');
    const agency = await agencies.open();
    await rounds(user, await user.addRecipient('Northwire', agency, { password: 'old' }), 5);
    await problemsAre(user, Array(5).fill('failed'));
    const page = await open('/', { account: user.account });
    const summary = card(page, 'Summary');
    const { effort, tap, type } = effortCounter();

    await tap(button(summary, 'Northwire refused the login'));
    await sees(summary, '5 pictures failed');
    expect(await summary.locator('li strong').allTextContents()).toEqual([
      'Northwire refused the user name or password',
    ]);
    await button(summary, 'Enter password').waitFor();
    await looksSound(page);
    await tap(button(summary, 'Enter password'));
    await type(page.locator('input:focus'), agency.settings.password);
    await looksSound(page);
    await tap(button(page, 'Save and send'));

    await sees(summary, 'All is well');
    expect(agency.files()).toEqual(['1.jpg', '2.jpg', '3.jpg', '4.jpg', '5.jpg']);
    expect(effort).toEqual({ taps: 3, fields: 1 });
  });

  it('has one card for a recipient, worst first, and sends nothing on another wrong password', async () => {
    const user = await freelancer(server, 'watcher');
    const [club, agency] = [await agencies.open(), await agencies.open()];
    const fine = await user.addRecipient('Club', club);
    await user.addBundle('Training', [{ recipient_id: fine.id }, { recipient_id: fine.id }]);
    const [first] = await rounds(
      user,
      await user.addRecipient('Wire', agency, { password: 'old' }),
      3,
    );
    await problemsAre(user, Array(3).fill('failed'));
    await user.api.put(`/api/bundles/${first.id}`, { archived: true });
    const page = await open('/health', { account: user.account });
    await sees(card(page, 'Wire'), 'Refusing pictures');
    expect(await page.locator('main h2').allTextContents()).toEqual(['Wire', 'Club']);
    await looksSound(page);
    await link(card(page, 'Wire'), '3 failed').click();
    await lists(page, ['3.jpg', '2.jpg', '1.jpg']);
    await link(await openSummary(page), '1 in Round 2').click();
    await lists(page, ['2.jpg']);

    await link(page, 'Health').click();
    await button(page, 'Enter password').click();
    await fill(page, { Password: 'older' });
    await button(page, 'Save and send').click();
    await sees(dialogOf(page), 'Wire refused the user name or password. Nothing was sent.');
    await link(page, 'Change the user name or server').click();
    await sees(card(page, 'Bundles that use it'), 'Round 3');
    await sees(page, 'It cannot be deleted while bundles use it');
    await fill(page, { Password: agency.settings.password });
    await button(page, 'Save and test').click();
    await sees(page, '3 pictures failed here before');
    expect((await page.getByText('3 pictures failed here').boundingBox()).y).toBeLessThan(760);
    await looksSound(page);
    await button(page, 'Send what failed').click();
    await waitFor(() => String(agency.files()) === '1.jpg,2.jpg,3.jpg', 'the three pictures');
  });

  it('shows an outage once to an editor who may not see the recipient, and lets them retry', async () => {
    const [owner, editor] = [await freelancer(server, 'chief'), await freelancer(server, 'picker')];
    const agency = await agencies.open();
    await agency.stop();
    const recipient = await owner.addRecipient('Stock', agency);
    await rounds(owner, recipient, 2, { editor_ids: [editor.id] });
    await problemsAre(editor, ['outage', 'outage']);
    const page = await open(`/recipients/${recipient.id}`, { account: editor.account });
    await sees(page, 'There is no such recipient');
    await link(page, 'Health').click();
    await link(card(page, 'Stock'), '2 waiting').waitFor();
    expect(await page.locator('main h2').allTextContents()).toEqual(['Stock']);
    expect(await page.getByRole('alert').count()).toBe(0);

    await link(page, 'Board').click();
    await button(page, 'Stock is down').click();
    await button(page, 'Retry all').waitFor();
    expect(await page.locator('.problems .row > *').allTextContents()).toEqual(['Retry all']);
    await agency.start();
    await button(page, 'Retry all').click();
    await sees(page, 'All is well');
    expect(agency.files()).toEqual(['1.jpg', '2.jpg']);
    await link(page, 'Deliveries').click();
    await button(page, 'Stock (Round 2) 1').click();
    await sees(page, '1 picture to Stock (Round 2)');
  });

  it('tests a new recipient on saving, and deletes it only once no bundle uses it', async () => {
    const { host, port, username, password } = (await agencies.open()).settings;
    const page = await open('/recipients/new');
    await fill(page, { Name: 'Gazette', 'User name': username, Password: password });
    await button(page, 'Save and test').click();
    expect(await complaintAt(field(page, 'Server'))).toContain('host name');
    await fill(page, { Server: host, Port: port });
    await button(page, 'Save and test').click();
    await sees(page, 'The connection works');
    const id = Number(page.url().split('/').at(-1));

    await button(page, 'Delete recipient').click();
    const bundle = await server.admin.post('/api/bundles', { name: 'Meanwhile' });
    await server.admin.post('/api/destinations', { bundle_id: bundle.id, recipient_id: id });
    await button(dialogOf(page), 'Delete recipient').click();
    await sees(dialogOf(page), 'Bundles still use Gazette');
    await server.admin.delete(`/api/bundles/${bundle.id}`);
    await button(dialogOf(page), 'Delete recipient').click();
    await link(page, 'New recipient').waitFor();
    expect((await server.admin.request('GET', `/api/recipients/${id}`)).status).toBe(404);
  });

  it('makes one recipient of destinations that share a login, with the chosen password', async () => {
    const user = await freelancer(server, 'veteran');
    const agency = await agencies.open();
    const login = { name: 'Wire', ...agency.settings };
    await user.addBundle('League', [login]);
    const cup = await user.addBundle('Cup', [{ ...login, password: 'old' }]);
    const page = await open('/health', { account: user.account });
    await link(page, 'Make recipients of them').click();
    await sees(card(page, 'Wire is entered 2 times'), 'All will then use that one’s password');
    await looksSound(page);
    await field(page, 'Keep the password of').selectOption('Wire in League');
    await button(page, 'Make one recipient').click();
    await sees(page, 'In 2 bundles');
    await server.upload(`${cup.upload_folder}/cup.jpg`, await studio.picture(), user.ftp);
    await waitFor(() => String(agency.files()) === 'cup.jpg', 'the picture');

    await user.addBundle('Friendly', [login]);
    await page.reload();
    await button(page, 'Use Wire').waitFor();
    await looksSound(page);
    await button(page, 'Use Wire').click();
    await sees(page, 'In 3 bundles');
    expect(await user.api.get('/api/recipients')).toHaveLength(1);
  });
}
