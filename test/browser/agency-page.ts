import { button, card, complaintAt, field, fill, link, sees, seriousFindings } from './desk';

const CREDIT = 'Remove “(Photo by …)” from the caption';
const GPS = 'Remove GPS and serial numbers';
const WIRE_FIELDS = ['Caption', 'Photographer', 'Country code'];

const fact = (scope, name) => scope.locator(`dt:text-is("${name}") + dd`).textContent();
const ticked = (page) =>
  page.locator('label:has(:checked):visible').evaluateAll((all) => all.map((it) => it.textContent));
const saveAndTest = (page) =>
  button(page, 'Save and test')
    .click()
    .then(() => sees(page, /^Saved$/));

function loginFields(name, { host, port, username, password, remote_path }) {
  return {
    Name: name,
    Server: `${host}:${port}`,
    'User name': username,
    Password: password,
    'Folder (optional)': remote_path,
  };
}

/** Counts what the page itself sees of the user's work. A drop-down is two taps. */
async function countWork(page) {
  await page.evaluate(() => {
    const work = (window.work = { taps: 0, fields: new Set() });
    const on = (type, selector, count) =>
      addEventListener(type, ({ target }) => target.closest(selector) && count(target), true);
    on(
      'click',
      'a, button, summary, [role=option], [type=checkbox], [type=radio]',
      () => work.taps++,
    );
    on('change', 'select', () => (work.taps += 2));
    on('input', 'textarea, input:not([type=checkbox], [type=radio], [type=file])', (box) =>
      work.fields.add(box),
    );
  });
  return () => page.evaluate(() => ({ taps: window.work.taps, fields: window.work.fields.size }));
}

export function agencyPageTests({ server, studio, agencies, open, pictureOf }) {
  const recipientsNamed = async (name) =>
    (await server.admin.get('/api/recipients')).filter((each) => each.name === name);

  async function tryPicture(page, person, caption) {
    const file = {
      name: 'try.jpg',
      mimeType: 'image/jpeg',
      buffer: await pictureOf(person, caption),
    };
    await field(page, 'Drop or choose a JPEG to try').setInputFiles(file);
    return card(page, 'Preview');
  }

  it('sets up three agencies with no pattern to type, and takes one into the next bundle', async () => {
    const [wire, paper, club] = [
      await agencies.open(),
      await agencies.open(),
      await agencies.open(),
    ];
    const page = await open('/bundles');
    const work = await countWork(page);
    await link(page, 'New bundle').click();
    await fill(page, { Name: 'Cup final' });
    await button(page, 'Create bundle').click();
    async function add(name, agency, ticks, more = {}) {
      await link(page, 'Add destination').click();
      await fill(page, loginFields(name, agency.settings));
      for (const label of ticks) await field(page, label).check();
      await fill(page, more);
      await button(page, 'Add destination').click();
      await sees(card(page, name), 'The connection works');
    }
    await add('Northwire', wire, WIRE_FIELDS);
    await add('Daily Post', paper, [CREDIT]);
    await add('Skating Club', club, ['Only these athletes'], { Athletes: 'Zoë Müller, Ann Lee' });
    expect(await work()).toEqual({ taps: 13, fields: 17 });

    expect(await fact(card(page, 'Northwire'), 'Requires')).toBe(
      'Caption, photographer and country code',
    );
    expect(await fact(card(page, 'Daily Post'), 'Rewrites')).toBe(CREDIT);
    expect(await fact(card(page, 'Skating Club'), 'Gets')).toBe(
      'Pictures of “Zoë Müller”, “Ann Lee”',
    );

    const id = Number(page.url().split('/').at(-1));
    const caption = 'Gold. (PHOTO BY Bo Li (NED)/Pool)';
    const complete = (person) =>
      studio.picture({
        tags: {
          'XMP-iptcExt:PersonInImage': [person],
          'XMP-dc:Description': caption,
          'XMP-dc:Creator': 'Bo Li',
          'XMP-iptcCore:CountryCode': 'NLD',
        },
      });
    await server.upload(`bundle_${id}/zoe.jpg`, await complete('ZOE MULLER'));
    await server.upload(`bundle_${id}/costa.jpg`, await complete('Ann Lee Costa'));
    await server.upload(`bundle_${id}/ann.jpg`, await pictureOf('Ann Lee'));
    await server.admin.settledJobs(id, 3);
    expect([wire, paper, club].map((agency) => agency.files())).toEqual([
      ['costa.jpg', 'zoe.jpg'],
      ['ann.jpg', 'costa.jpg', 'zoe.jpg'],
      ['ann.jpg', 'zoe.jpg'],
    ]);
    const captionAt = async (agency) =>
      (await studio.tagsOf(agency.read('zoe.jpg')))['XMP-dc:Description'];
    expect(await Promise.all([wire, paper, club].map(captionAt))).toEqual([
      caption,
      'Gold.',
      caption,
    ]);

    const next = await agencies.bundleWith(server.admin, 0);
    await page.goto(`/bundles/${next.id}`);
    const nextWork = await countWork(page);
    await link(page, 'Add destination').click();
    await field(page, 'Daily Post').check();
    await sees(page, 'filled in as it is in “Cup final”');
    expect(await seriousFindings(page)).toEqual([]);
    await button(page, 'Add destination').click();
    await sees(card(page, 'Daily Post'), 'The connection works');
    expect(await nextWork()).toEqual({ taps: 3, fields: 0 });
    await server.upload(`${next.folder}/next.jpg`, await pictureOf('Bo', 'Again (Photo: Bo Li)'));
    await server.admin.settledJobs(next.id, 1);
    expect((await studio.tagsOf(paper.read('next.jpg')))['XMP-dc:Description']).toBe('Again');

    const [recipient, ...doubles] = await recipientsNamed('Daily Post');
    expect(doubles).toEqual([]);
    await link(page, 'Edit').click();
    await sees(page, 'A change to it reaches all of its bundles (2)');
    expect(await link(page, 'Daily Post').getAttribute('href')).toBe(`/recipients/${recipient.id}`);
    expect(await ticked(page)).toEqual(['Every picture', CREDIT]);
    await fill(page, { Password: 'changed' });
    await saveAndTest(page);
    expect((await server.admin.post(`/api/recipients/${recipient.id}/test`)).success).toBe(false);
  });

  it('previews a destination that is not added yet, and offers the roster’s names', async () => {
    const { id } = await agencies.bundleWith(server.admin, 0);
    await server.admin.put(`/api/bundles/${id}/codes/home.txt`, Buffer.from('h1\tZoë Müller'));
    const page = await open(`/bundles/${id}/destinations/new`);
    await fill(page, { Name: 'Wire' });
    await field(page, CREDIT).check();
    const preview = await tryPicture(page, 'Zoe Muller', 'Gold. (Photo by Bo Li)');
    await sees(preview.locator('del'), '(Photo by Bo Li)');
    await field(page, 'Country code').check();
    await sees(preview, 'Wire needs a country code');

    await field(page, 'Only these athletes').check();
    await button(page, 'Add destination').click();
    expect(await complaintAt(field(page, 'Athletes'))).toContain('Name at least one athlete');
    await sees(preview, 'Not sent');
    await field(page, 'Athletes').pressSequentially('Ann Lee, zoe');
    await page.getByRole('option', { name: /Zoë Müller/ }).click();
    await sees(page, '2 athletes: “Ann Lee”, “Zoë Müller”');
    await sees(preview, 'Would be held back');
    await field(page, 'Only rated pictures').check();
    await sees(preview, 'Not sent');
    expect(await seriousFindings(page)).toEqual([]);
  });

  it('completes a save that was cut off, with one destination and one recipient', async () => {
    const { id } = await agencies.bundleWith(server.admin, 0);
    const { settings } = await agencies.open();
    const page = await open(`/bundles/${id}/destinations/new`);
    await fill(page, loginFields('Cut off', settings));
    await field(page, GPS).check();
    await page.route(`**/api/bundles/${id}`, (request) => request.abort(), { times: 1 });
    await button(page, 'Add destination').click();
    await sees(page, 'not all of it was saved');
    expect(await recipientsNamed('Cut off')).toEqual([]);
    expect(await field(page, 'Password').inputValue()).toBe(settings.password);

    await button(page, 'Add destination').click();
    await sees(card(page, 'Cut off'), 'The connection works');
    expect(await fact(page, 'Rewrites')).toBe(GPS);
    const [recipient] = await recipientsNamed('Cut off');
    expect(await server.admin.get(`/api/destinations?bundle_id=${id}`)).toMatchObject([
      { recipient_id: recipient.id },
    ]);

    await link(page, 'Add destination').click();
    await fill(page, loginFields('Once more', settings));
    await button(page, 'Use Cut off').click();
    await sees(page, 'It is in this bundle already');
  });

  it('keeps rules that it cannot say, and what was changed elsewhere meanwhile', async () => {
    const bundle = await agencies.bundleWith(server.admin, 2);
    const [mine, other] = bundle.agencies.map(({ id }) => id);
    const rated = (value, ...destination_ids) => ({
      field: 'rating',
      operator: 'gte',
      value,
      destination_ids,
    });
    const inBern = { field: 'city', operator: 'equals', value: 'Bern', destination_ids: [mine] };
    const prefix = { field: 'caption', operation: 'prefix', value: 'Pool: ' };
    const rulesOf = (...filters) => ({ type: 'filtered_distribute', filters });
    await bundle.setRules([rulesOf(rated(2, mine, other), inBern)], { [mine]: [prefix] });
    const page = await open(`/bundles/${bundle.id}/destinations/${mine}`);
    await sees(card(page, 'Which pictures it gets'), 'Pictures where city is exactly “Bern”');
    await sees(card(page, 'What is rewritten'), 'Put “Pool: ” before the caption');
    expect(await ticked(page)).toEqual(['Only rated pictures']);
    await field(page, 'Rating').selectOption('3');
    await field(page, GPS).check();

    const rewrites = { [mine]: [prefix], [other]: [prefix] };
    await bundle.setRules([rulesOf(rated(5, mine, other), inBern)], rewrites);
    await button(page, 'Save and test').click();
    await sees(page, 'Saved now: Pictures with 5 stars');
    const stored = async () => (await server.admin.get(`/api/bundles/${bundle.id}`)).rules;
    expect((await stored()).destination_transforms).toEqual(rewrites);
    expect(await seriousFindings(page)).toEqual([]);

    await button(page, 'Keep mine').click();
    await field(page, 'Keep as a recipient, for other bundles').check();
    await saveAndTest(page);
    expect(await stored()).toEqual({
      version: 1,
      rules: [rulesOf(rated(5, other), inBern), rulesOf(rated(3, mine))],
      destination_transforms: {
        [mine]: [prefix, { operation: 'strip', tags: ['gps', 'serial_numbers'] }],
        [other]: [prefix],
      },
    });
    await sees(page, 'The login below is that of the recipient Agency 1');
  });

  it('shows the login of somebody else’s recipient, and saves all the rest', async () => {
    const owner = await server.addUser('freelancer');
    const { id } = await owner.api.post('/api/bundles', { name: 'Theirs' });
    const { remote_path, ...login } = (await agencies.open()).settings;
    const recipient = await server.admin.post('/api/recipients', { name: 'House wire', ...login });
    const destination = await server.admin.post('/api/destinations', {
      bundle_id: id,
      recipient_id: recipient.id,
    });
    const account = { username: 'freelancer', password: 'freelancer-secret' };
    const page = await open(`/bundles/${id}/destinations/${destination.id}`, { account });
    await sees(page, `FTP · agency at 127.0.0.1:${login.port}`);
    expect(await field(page, 'Password').or(link(page, 'House wire')).count()).toBe(0);
    await sees(page, 'it gets only what you send by hand');
    await field(page, 'Every picture').check();
    await fill(page, { 'Folder (optional)': remote_path });
    await saveAndTest(page);
    await sees(page, 'The connection works');
    await page.locator('.back').click();
    expect(await fact(page, 'Gets')).toBe('Every picture');
  });
}
