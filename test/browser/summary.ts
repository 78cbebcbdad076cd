import { waitFor } from '../support/wait';
import { card, link, lists, openSummary, rowOf, sees, seriousFindings } from './desk';

export function summaryTests({ server, studio, agencies, open, pictureOf }) {
  /** Northwire requires three fields, Stock is down, and Club, for one athlete, refuses its password. */
  let bundle;
  let account;
  const ALL = ['6.jpg', '5.jpg', '4.jpg', '3.jpg', '2.jpg', '1.jpg'];
  beforeAll(async () => {
    const user = await server.addUser('counter');
    account = { username: 'counter', password: 'counter-secret' };
    bundle = await agencies.bundleWith(server.admin, 3);
    const [wire, stock, club] = bundle.agencies;
    const change = ({ id }, changes) => server.admin.put(`/api/destinations/${id}`, changes);
    const required = ['caption', 'byline', 'country_code'];
    await change(wire, {
      name: 'Northwire',
      requirements: required.map((field) => ({ field, operator: 'exists' })),
    });
    await change(stock, { name: 'Stock' });
    await change(club, { name: 'Club', password: 'last-season' });
    const athlete = { field: 'persons_shown', operator: 'contains', value: 'Ida Holm' };
    await bundle.setRules([
      { type: 'distribute_all', destination_ids: [wire.id, stock.id] },
      { type: 'filtered_distribute', filters: [{ ...athlete, destination_ids: [club.id] }] },
    ]);
    const captioned = (person, caption = `${person} wins`) => ({
      'XMP-iptcExt:PersonInImage': [person],
      'XMP-dc:Description': caption,
      'XMP-dc:Creator': 'Anna Berg',
      'XMP-iptcCore:CountryCode': 'SWE',
    });
    const upload = async (name, recipe) =>
      server.upload(`${bundle.folder}/${name}`, await studio.picture(recipe));
    await upload('1.jpg', { tags: captioned('Tom Okafor') });
    await server.admin.settledJobs(bundle.id, 1);
    await stock.stop();
    await upload('2.jpg', { seed: 2, tags: captioned('Ida Holm', 'Ida Hlom wins') });
    await upload('2.jpg', { seed: 2, tags: captioned('Ida Holm') });
    await upload('3.jpg', { tags: captioned('Ida Holm') });
    await upload('4.jpg', { tags: captioned('IDA HOLM') });
    await upload('5.jpg', { tags: captioned('Tom Okafor') });
    await upload('6.jpg', {});

    // The same agency in another bundle, which the Health page counts with it.
    const other = await server.admin.post('/api/bundles', { name: 'Last week' });
    const { id } = await server.admin.post('/api/destinations', {
      ...club.settings,
      bundle_id: other.id,
      name: 'Club',
      password: 'last-season',
    });
    await server.admin.put(`/api/bundles/${other.id}`, {
      editor_ids: [user.id],
      rules: { version: 1, rules: [{ type: 'distribute_all', destination_ids: [id] }] },
    });
    await server.admin.put(`/api/bundles/${bundle.id}`, { editor_ids: [user.id] });
    await server.upload(`${other.upload_folder}/7.jpg`, await pictureOf('Ida Holm'));
    await server.admin.settledJobs(other.id, 1);
    await waitFor(async () => {
      const { problems } = await server.admin.get(`/api/summary?bundle_id=${bundle.id}`);
      return (
        String(problems.map(({ kind, count }) => kind + count)) ===
        'outage5,failed2,held1,near_miss1'
      );
    });
  });

  it('is one line, with the outage first and pictures on the first screen', async () => {
    const page = await open(`/?bundle=${bundle.id}`, { account });
    await lists(page, ALL);
    await sees(card(page, 'Summary'), 'Stock is down');
    expect((await card(page, 'Summary').boundingBox()).height).toBeLessThan(60);
    const third = await rowOf(page, '4.jpg').boundingBox();
    expect(third.y + third.height).toBeLessThan(780);
    await waitFor(async () => (await page.title()) === '⚠ Stock is down · Board · ImageBundle');
    await sees(rowOf(page, '2.jpg'), '2 versions');
    await sees(rowOf(page, '2.jpg'), '1 of 3 delivered');
    await sees(rowOf(page, '4.jpg'), 'Club: near miss');

    const summary = await openSummary(page);
    expect(await summary.locator('li strong').allTextContents()).toEqual([
      'Stock cannot be reached',
      'Club refused the user name or password',
      'Northwire needs a caption, photographer and country code',
      'Club’s rule was missed only by capitals or accents',
    ]);
    expect(await seriousFindings(page)).toEqual([]);
  });

  it('opens exactly the pictures that each count counts', async () => {
    const counts = {
      '4 not delivered': ['6.jpg', '4.jpg', '3.jpg', '2.jpg'],
      '2 pictures failed': ['3.jpg', '2.jpg'],
      '5 on the way': ALL.slice(0, 5),
      '1 picture held back': ['6.jpg'],
      '5 pictures waiting': ALL.slice(0, 5),
      '1 picture not sent there': ['4.jpg'],
      '6 pictures': ALL,
    };
    // A search that is under way must not narrow what a count opens.
    const page = await open(`/?bundle=${bundle.id}&q=nobody`, { account });
    for (const [words, names] of Object.entries(counts)) {
      const summary = await openSummary(page);
      expect(await summary.getByRole('link', { name: /^\d/ }).count()).toBe(7);
      await link(summary, words).click();
      await lists(page, names);
    }
  });

  it('has one card in Health for each agency, worst first, whose counts open their pictures', async () => {
    const page = await open('/health', { account });
    await sees(card(page, 'Club'), 'In 2 bundles');
    expect(await page.locator('main h2').allTextContents()).toEqual(['Stock', 'Club', 'Northwire']);
    for (const [agency, words, names] of [
      ['Stock', '5 waiting', ALL.slice(0, 5)],
      ['Club', '3 failed', ['7.jpg', '3.jpg', '2.jpg']],
      ['Northwire', '1 held back', ['6.jpg']],
      ['Northwire', '0 failed', []],
    ]) {
      await link(card(page, agency), words).click();
      await lists(page, names);
      await page.goBack();
    }
  });

  it('lists a failed picture as failed although it still waits elsewhere', async () => {
    const page = await open('/?status=failed', { account });
    await lists(page, ['7.jpg', '3.jpg', '2.jpg']);
  });
}
