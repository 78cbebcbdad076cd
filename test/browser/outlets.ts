import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from 'uqr';
import { ImageBundle } from '../support/imagebundle';
import { scratchFolders } from '../support/scratch';
import { smtpServer } from '../support/smtp';
import { waitFor } from '../support/wait';
import {
  button,
  card,
  complaintAt,
  destinationOf,
  dialogOf,
  field,
  fill,
  link,
  openSummary,
  rowOf,
  sees,
} from './desk';
import { followGallery } from './gallery-page';
import { effortCounter, freelancer, looksSound } from './match-steps';

const SIGNS_OF_A_LOGIN = /:0\b|@:| at :|(gallery|mail|rclone):\/\/|Edit login|same login/;

async function showsNoLogin(page) {
  expect(await page.getByRole('main').innerText()).not.toMatch(SIGNS_OF_A_LOGIN);
}

export function outletTests(stage) {
  const { server, studio, open } = stage;
  const statusAt = async (url) => (await fetch(`${url}/pictures`)).status;

  it('gives a club without FTP its pictures in 5 taps and a link, which follows each change until it is ended', async () => {
    const user = await freelancer(server, 'clubman');
    const bundle = await user.api.post('/api/bundles', { name: 'Cup tie' });
    const permissions = ['clipboard-read', 'clipboard-write'];
    const page = await open('/', { account: user.account, permissions });
    const { effort, tap } = effortCounter();

    await tap(link(page, 'Bundles'));
    await tap(link(page, 'Cup tie'));
    await tap(link(page, 'Add gallery'));
    await field(page, 'The link ends (optional)').waitFor();
    for (const label of ['Server', 'Password', 'Folder (optional)', 'Cloud storage'])
      expect(await field(page, label).count()).toBe(0);
    await looksSound(page);
    await tap(button(page, 'Add destination'));
    await tap(button(page, 'Copy link to Gallery'));
    await sees(page, 'Copied');
    expect(effort).toEqual({ taps: 5, fields: 0 });
    await sees(page, 'The gallery is open');
    await showsNoLogin(page);
    await looksSound(page);

    const url = await page.evaluate(() => navigator.clipboard.readText());
    expect(await link(page, 'Open').getAttribute('href')).toBe(url);
    await button(page, 'QR code').click();
    const drawn = await dialogOf(page).locator('path').getAttribute('d');
    const { data } = encode(url, { ecc: 'M', border: 4 });
    const squares = [...drawn.matchAll(/M(\d+) (\d+)/g)].map(([, x, y]) => data[y][x]);
    expect(squares).toEqual(data.flat().filter(Boolean));
    await looksSound(page);
    await button(page, 'Done').click();

    async function renewLink() {
      await button(page, 'New link').click();
      await sees(dialogOf(page), 'The old link and its QR code end at once');
      await button(dialogOf(page), 'New link').click();
    }
    await followGallery(stage, url, { bundle, renewLink });
    await page.getByText(url).waitFor({ state: 'detached' });
    const newUrl = await link(page, 'Open').getAttribute('href');
    expect([await statusAt(url), await statusAt(newUrl)]).toEqual([404, 200]);
  });

  it('reopens a gallery that has ended, and says what a copy of its bundle drops', async () => {
    const user = await freelancer(server, 'lateman');
    const gallery = { name: 'Club', destination_type: 'gallery' };
    await user.addBundle('Last year', [gallery]);
    const bundle = await user.addBundle('Friendly', [
      { ...gallery, expires_at: '2020-01-01T12:00:00Z', not_before: '2020-01-01T10:00:00Z' },
    ]);
    await server.upload(`${bundle.upload_folder}/late.jpg`, await studio.picture(), user.ftp);
    await user.api.settledJobs(bundle.id, 1);
    const page = await open(`/bundles/${bundle.id}/copy`, { account: user.account });
    await sees(page, 'Galleries start empty and get new links');
    await sees(page, 'Fixed embargo times are dropped');
    await sees(page, 'End times are dropped');
    await looksSound(page);

    await link(page, 'Health').click();
    await link(card(page, 'Club'), 'Change its end').waitFor();
    await showsNoLogin(page);
    await link(page, 'Board').click();
    const summary = await openSummary(page);
    await sees(summary, 'Club takes no more pictures, as its link has ended');
    await link(summary, 'Change its end').click();
    await sees(page, 'Its link ended on 1 Jan 2020');
    await looksSound(page);
    await button(page, 'Clear: The link ends (optional)').click();
    await button(page, 'Save and test').click();
    await sees(page, 'The gallery is open');
    await link(page, 'on the board').click();
    await button(await openSummary(page), 'Retry').click();
    await sees(rowOf(page, 'late.jpg'), /^Delivered$/);

    await link(page, 'late.jpg').click();
    await button(page, 'Withdraw').click();
    await button(dialogOf(page), 'Withdraw').click();
    await sees(page, 'No longer shown in Club');
    await sees(destinationOf(page, 'Club'), 'Taken off');
    await showsNoLogin(page);
  });

  it('says in place that mail and cloud storage are not set up', async () => {
    const { id } = await server.admin.post('/api/bundles', { name: 'Bare server' });
    const page = await open(`/bundles/${id}/destinations/new`);
    const who = card(page, 'Who it is');
    await field(page, 'Mail').check();
    await fill(page, { Name: 'Paper', 'Mail addresses': 'desk@paper.example' });
    await button(page, 'Add destination').click();
    await sees(who, /Mail needs a mail server.*IMAGEBUNDLE_SMTP_URL/);
    await looksSound(page);
    await field(page, 'Cloud storage').check();
    await sees(who, /rclone is not set up.*IMAGEBUNDLE_RCLONE_CONFIG/);
    await button(page, 'Add destination').click();
    await sees(page, 'Check what is marked above');
    await looksSound(page);
    expect(await server.admin.get(`/api/destinations?bundle_id=${id}`)).toEqual([]);
  });

  describe('once they are set up', () => setUpOutletTests(stage));
}

function setUpOutletTests({ studio, open, pictureOf }) {
  const server = new ImageBundle();
  afterAll(() => server.stop());
  const smtp = smtpServer({ mostBytes: 200_000 });
  const newFolder = scratchFolders();
  let storage;
  beforeAll(async () => {
    storage = newFolder();
    const RCLONE_CONFIG = join(newFolder(), 'rclone.conf');
    writeFileSync(RCLONE_CONFIG, `[archive]\ntype = alias\nremote = ${storage}\n`);
    server.env = smtp.env;
    await server.start(newFolder(), { ...smtp.settings, RCLONE_CONFIG });
  });

  smtp.test('mails a picture, and leads from one that is too large to its size', async () => {
    const user = await freelancer(server, 'stringer');
    const bundle = await user.api.post('/api/bundles', { name: 'Local news' });
    const as = { account: user.account, url: server.url };
    const page = await open(`/bundles/${bundle.id}/destinations/new`, as);
    // What was typed for a server must not go along.
    await fill(page, { Server: 'ftp.paper.example', 'Folder (optional)': 'in' });
    await field(page, 'Mail').check();
    await fill(page, {
      Name: 'Paper',
      'Mail addresses': 'desk',
      'Subject (optional)': 'Photo: {caption}',
    });
    await button(page, 'Add destination').click();
    expect(await complaintAt(field(page, 'Mail addresses'))).toMatch('such as desk@example.com');
    await fill(page, { 'Mail addresses': 'desk@paper.example' });
    await button(page, 'Add destination').click();
    await sees(card(page, 'Paper'), 'Logged in to the mail server');
    await sees(card(page, 'Paper'), 'Mail to desk@paper.example');
    await showsNoLogin(page);

    const upload = (name, bytes) =>
      server.upload(`${bundle.upload_folder}/${name}`, bytes, user.ftp);
    await upload('small.jpg', await pictureOf('Ida Holm'));
    await waitFor(() => smtp.messages[0], 'the mail');
    expect(smtp.messages[0].headers.subject).toBe('Photo: Ida Holm wins');
    await link(page, 'Edit').click();
    await sees(card(page, 'Preview'), 'Photo: Ida Holm wins');
    await looksSound(page);

    await upload('large.jpg', await studio.picture({ width: 900, height: 600, grain: true }));
    await link(page, 'Board').click();
    await link(page, 'large.jpg').click();
    await sees(destinationOf(page, 'Paper'), 'Paper cannot be mailed a picture this large');
    expect(await page.getByRole('main').innerText()).not.toMatch('max_bytes');
    await looksSound(page);
    await link(page, 'Set a smaller size').click();
    await fill(page, { 'Most MB': '0,1' });
    await button(page, 'Save and test').click();
    await link(page, 'on the board').click();
    await button(await openSummary(page), 'Retry').click();
    await waitFor(() => smtp.messages[1], 'the smaller mail');
  });

  it('lets an admin choose cloud storage from a list, and its owner change the rest', async () => {
    const user = await freelancer(server, 'keeper');
    const bundle = await user.api.post('/api/bundles', { name: 'Season' });
    const page = await open(`/bundles/${bundle.id}/destinations/new`, { url: server.url });
    await field(page, 'Cloud storage').check();
    await fill(page, { Name: 'Vault', 'Folder (optional)': 'season' });
    await button(page, 'Add destination').click();
    expect(await complaintAt(field(page, 'Storage'))).toMatch('Choose where');
    await field(page, 'Storage').selectOption('archive (alias)');
    await looksSound(page);
    await button(page, 'Add destination').click();
    await sees(card(page, 'Vault'), 'Cloud storage · archive · season');
    await sees(card(page, 'Vault'), 'The connection works');
    await server.upload(`${bundle.upload_folder}/kept.jpg`, await studio.picture(), user.ftp);
    await waitFor(() => existsSync(join(storage, 'season/kept.jpg')), 'the stored picture');
    await link(page, 'Health').click();
    await sees(card(page, 'Vault'), 'Cloud storage · archive');
    await showsNoLogin(page);
    await looksSound(page);

    const own = await open(`/bundles/${bundle.id}`, { account: user.account, url: server.url });
    await link(own, 'Edit').click();
    await sees(own, 'Only an admin can change the storage');
    await fill(own, { Name: 'Safe' });
    await button(own, 'Save and test').click();
    await sees(own, 'The connection works');
  });
}
