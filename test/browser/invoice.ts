import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { waitFor } from '../support/wait';
import { button, card, field, fill, link, sees } from './desk';
import { effortCounter, freelancer, looksSound } from './match-steps';

export function invoiceTests({ server, agencies, open, pictureOf }) {
  /** Northwire is a recipient in two bundles, one of them archived. Club has none. */
  let user;
  let first;
  beforeAll(async () => {
    user = await freelancer(server, 'biller');
    const second = await server.addUser('assistant');
    const wire = { recipient_id: (await user.addRecipient('Northwire', await agencies.open())).id };
    const club = { name: 'Club', ...(await agencies.open()).settings };
    const old = await user.addBundle('Round 1', [wire, club]);
    const current = await user.addBundle('Round 2', [wire], { member_ids: [second.id] });
    const upload = async (bundle, name, caption, { ftp } = user) =>
      server.upload(`${bundle.upload_folder}/${name}`, await pictureOf('Zoë Müller', caption), ftp);
    await upload(old, '1.jpg', 'Zoë Müller scores, and the stand erupts');
    [first] = await user.api.settledJobs(old.id, 1);
    await upload(current, '2.jpg', '=1+1');
    const [withdrawn] = await user.api.settledJobs(current.id, 1);
    await upload(current, '3.jpg', 'Zoë Müller leaves', second);
    await user.api.settledJobs(current.id, 2);
    await user.api.post(`/api/jobs/${withdrawn.id}/withdraw`, {});
    await user.api.put(`/api/bundles/${old.id}`, { archived: true });
  });

  const shows = (page, names) =>
    waitFor(async () => {
      const links = card(page, 'Delivered pictures').getByRole('link');
      expect(await links.allTextContents()).toEqual(names);
      return true;
    }, `the deliveries ${names}`);

  async function downloaded(page, start, delimiter = ',') {
    const [download] = await Promise.all([page.waitForEvent('download'), start()]);
    const rows = parse(readFileSync(await download.path()), {
      bom: true,
      columns: true,
      delimiter,
    });
    return { name: download.suggestedFilename(), rows };
  }

  it('lists one agency’s pictures of last month, as a CSV, in 4 taps', async () => {
    const page = await open('/', { account: user.account, timezoneId: 'UTC' });
    const then = new Date(first.created_at);
    await page.clock.setFixedTime(Date.UTC(then.getUTCFullYear(), then.getUTCMonth() + 1, 3));
    const { effort, tap } = effortCounter();

    await tap(link(page, 'Deliveries'));
    await sees(page, 'No deliveries');
    await tap(button(page, 'Last month'));
    await sees(page, '4 deliveries');
    await tap(button(page, 'Northwire 3'));
    await shows(page, ['3.jpg', '2.jpg', '1.jpg']);
    await sees(card(page, 'Total'), '1 of them withdrawn');
    await sees(page.getByRole('listitem').filter({ hasText: '2.jpg' }), 'Withdrawn');
    await looksSound(page);
    const { name, rows } = await downloaded(page, () => tap(button(page, 'Download CSV')));

    expect(effort).toEqual({ taps: 4, fields: 0 });
    expect(name).toContain(`deliveries-Northwire-${first.created_at.slice(0, 7)}-01-`);
    expect(
      rows.map((row) => [row.filename, row.destination_name, row.caption, row.withdrawn]),
    ).toEqual([
      ['3.jpg', 'Northwire', 'Zoë Müller leaves', 'false'],
      ['2.jpg', 'Northwire', "'=1+1", 'true'],
      ['1.jpg', 'Northwire', 'Zoë Müller scores, and the stand erupts', 'false'],
    ]);
  });

  it('lists a destination that has no recipient, with semicolons where Excel wants them', async () => {
    const page = await open('/deliveries?period=all', { account: user.account, locale: 'de-DE' });
    await button(page, 'Club 1').click();
    const { rows } = await downloaded(page, () => button(page, 'Download CSV').click(), ';');
    expect(rows).toMatchObject([{ filename: '1.jpg', destination_name: 'Club' }]);
  });

  it('narrows by bundle, photographer and days in the user’s time zone', async () => {
    // Twelve hours from UTC, on the side where the date is another.
    const shift = new Date(first.created_at).getUTCHours() < 12 ? -12 : 12;
    const timezoneId = shift > 0 ? 'Etc/GMT-12' : 'Etc/GMT+12';
    const day = new Date(Date.parse(first.created_at) + shift * 3_600_000)
      .toISOString()
      .slice(0, 10);
    const page = await open('/deliveries?period=all', { account: user.account, timezoneId });
    await button(page, 'Filters').click();
    await field(page, 'Photographer').selectOption('assistant');
    await shows(page, ['3.jpg']);
    await field(page, 'Photographer').selectOption('All photographers');
    await field(page, 'Bundle').selectOption('Round 1 (archived)');
    await fill(page, { From: day, To: day });
    await page.reload();
    await shows(page, ['1.jpg', '1.jpg']);
    await page.getByRole('button', { name: /^Filters/ }).click();
    await looksSound(page);
    const dayInUtc = first.created_at.slice(0, 10);
    await fill(page, { From: dayInUtc, To: dayInUtc });
    await sees(page, 'No deliveries');
  });
}
