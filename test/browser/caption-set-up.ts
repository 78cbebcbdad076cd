import { button, card, complaintAt, dialogOf, field, fill, link, sees } from './desk';

const TEMPLATE = `<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/"
  xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/"
  photoshop:City="Bern" photoshop:Headline="Final {frame}">
<dc:description><rdf:Alt><rdf:li xml:lang="x-default">{city:UC}, {year4}</rdf:li></rdf:Alt></dc:description>
</rdf:Description></rdf:RDF></x:xmpmeta>`;

const IN_BERN = { field: 'city', operator: 'equals', value: 'Bern' };

const fileOf = (name, content) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
const lineOf = (page, label) => page.getByRole('group', { name: `${label} line`, exact: true });
const itemOf = (scope, name) => scope.getByRole('listitem', { name, exact: true });

async function save(page, name) {
  await button(page, name).click();
  await sees(page.locator('form').filter({ has: button(page, name) }), /^Saved$/);
}

export function captionSetUpTests({ server, studio, agencies, open }) {
  const stored = (id) => server.admin.get(`/api/bundles/${id}`);

  it('imports a template without saving, and asks before it replaces lines', async () => {
    const bundle = await agencies.bundleWith(server.admin, 1);
    await bundle.setRules([bundle.toAll], {
      [bundle.agencies[0].id]: [{ field: 'credit', operation: 'suffix', value: ' {day}' }],
    });
    const page = await open(`/bundles/${bundle.id}/captions`);
    const chooser = page.getByLabel('Import a Photo Mechanic');
    await fill(page, { City: 'Thun', Credit: 'Lee Sport' });
    await chooser.setInputFiles(fileOf('notes.txt', 'Kick-off at three'));
    await sees(page.getByRole('alert'), 'not XMP');
    await chooser.setInputFiles(fileOf('final.xmp', TEMPLATE));
    await sees(dialogOf(page), 'replaces your city');
    await button(page, 'Go back').click();
    expect(await field(page, 'City').inputValue()).toBe('Thun');

    await chooser.setInputFiles(fileOf('final.xmp', TEMPLATE));
    await button(page, 'Keep my other lines').click();
    await sees(page, '{frame} in headline is not a variable');
    await sees(page, '{day} in the rewrites for Agency 1');
    const shown = ['Caption', 'City', 'Credit'].map((label) => field(page, label).inputValue());
    expect(await Promise.all(shown)).toEqual(['{city:UC}, {year4}', 'Bern', 'Lee Sport']);
    expect((await stored(bundle.id)).rules.arrival_transforms).toBeUndefined();
  });

  it('keeps code files that are dropped or pasted, and shows each mistake at its field', async () => {
    const { id } = await agencies.bundleWith(server.admin, 0);
    const page = await open(`/bundles/${id}/captions`);
    const codes = card(page, 'Code files');
    const fromExcel = Buffer.from('\ufeffh1\tZoë Müller\r\nh2\tAnn\r\nh2\tBea\r\n', 'utf16le');
    await field(codes, 'Drop or choose code files').setInputFiles([
      fileOf('squad.xlsx', 'PK\x03\x04'),
      fileOf('home #1.txt', fromExcel),
    ]);
    await sees(codes.getByRole('alert'), 'squad.xlsx: The file is a workbook');
    const home = itemOf(codes, 'home #1.txt');
    await sees(home, '2 codes');
    await sees(home, '"h2" names no one');
    await button(home, 'View home #1.txt').click();
    await fill(dialogOf(page), { 'Find a code or name': 'muller' });
    await sees(dialogOf(page), 'Zoë Müller');
    expect(await dialogOf(page).getByRole('term').allTextContents()).toEqual(['h1']);
    await button(page, 'Close').click();

    await codes.getByText('Paste from a spreadsheet').click();
    await fill(codes, { Rows: 'a1' });
    await button(codes, 'Save codes').click();
    expect(await complaintAt(field(codes, 'Rows'))).toContain('has no codes');
    await fill(codes, { Rows: 'a1\tCleo Roth' });
    await button(codes, 'Save codes').click();
    await sees(itemOf(codes, 'Roster'), '1 code');

    const choosing = page.waitForEvent('filechooser');
    await button(home, 'Replace home #1.txt with a file').click();
    await (await choosing).setFiles(fileOf('new.txt', Buffer.from('h1\tZoë', 'latin1')));
    await sees(home, 'read as cp1252');
    expect(await codes.getByRole('heading', { level: 3 }).allTextContents()).toEqual([
      'Roster',
      'home #1.txt',
    ]);
    await button(codes, 'Delete Roster').click();
    await button(dialogOf(page), 'Delete').click();
    await itemOf(codes, 'Roster').waitFor({ state: 'detached' });

    await codes.getByText('Code delimiter: =').click();
    await fill(codes, { 'Code delimiter': 'x' });
    await button(codes, 'Save delimiter').click();
    expect(await complaintAt(field(codes, 'Code delimiter'))).toContain('one sign');
    await fill(codes, { 'Code delimiter': '\\' });
    await save(page, 'Save delimiter');
    expect((await stored(id)).code_delimiter).toBe('\\');
  });

  it('saves captions and rules in any order, and neither loses the other', async () => {
    const bundle = await agencies.bundleWith(server.admin, 1);
    const agency = bundle.agencies[0].id;
    const rewrite = { field: 'credit', operation: 'set', value: 'Wire', when: IN_BERN };
    const strip = { operation: 'strip', tags: ['gps'], when: IN_BERN };
    const begun = {
      version: 1,
      rules: [bundle.toAll],
      destination_transforms: { [agency]: [rewrite] },
      arrival_transforms: [strip],
    };
    await server.admin.put(`/api/bundles/${bundle.id}`, { rules: begun });
    const page = await open(`/bundles/${bundle.id}/rules`);
    await field(page, 'Action').selectOption('fill');
    await link(page, 'Captions').click();
    await fill(page, { Copyright: '© {year4}' });
    await save(page, 'Save fields');
    await fill(page, { Event: 'Cup' });
    await link(page, 'Rules').click();
    expect(await page.getByText('saved rules have changed').count()).toBe(0);
    await save(page, 'Save rules');
    const copyright = { field: 'copyright', operation: 'fill', value: '© {year4}' };
    expect((await stored(bundle.id)).rules).toEqual({
      ...begun,
      version: 2,
      arrival_transforms: [copyright, strip],
      destination_transforms: { [agency]: [{ ...rewrite, operation: 'fill' }] },
    });

    await button(page, 'JSON').click();
    const json = field(page, 'Rules as JSON');
    const text = await json.inputValue();
    await json.fill('{"rules": []}');
    await sees(page, 'saving them empties');
    await json.fill(text.replace('Wire', 'Desk'));
    await link(page, 'Captions').click();
    await save(page, 'Save fields');
    await link(page, 'Rules').click();
    await save(page, 'Save rules');
    expect((await stored(bundle.id)).rules).toEqual({
      ...begun,
      version: 2,
      arrival_transforms: [copyright, { field: 'event', operation: 'fill', value: 'Cup' }, strip],
      destination_transforms: { [agency]: [{ ...rewrite, operation: 'fill', value: 'Desk' }] },
    });
  });

  it('shows a member how captions are set up, with nothing to change', async () => {
    const { id } = await agencies.bundleWith(server.admin, 0);
    const member = await server.addUser('second shooter');
    await server.admin.put(`/api/bundles/${id}`, {
      member_ids: [member.id],
      review: 'all',
      rules: {
        rules: [],
        arrival_transforms: [{ field: 'credit', operation: 'set', value: 'AP', when: IN_BERN }],
      },
    });
    const page = await open(`/bundles/${id}/captions`, {
      account: { username: 'second shooter', password: 'second shooter-secret' },
    });
    await sees(page, 'Set the credit to “AP”, only when city is exactly “Bern”');
    await sees(page, 'Every picture waits');
    await sees(card(page, 'Code files'), 'There are none');
    expect(await page.locator('main').locator('button, textarea').count()).toBe(0);
  });

  it('fills in a bare picture, in the preview and then at its agency', async () => {
    const bundle = await agencies.bundleWith(server.admin, 1, {
      requirements: [{ field: 'caption', operator: 'exists' }],
    });
    const bare = await studio.picture({ tags: { DateTimeOriginal: '2026:02:07 15:30:00' } });
    const page = await open(`/bundles/${bundle.id}/captions`);
    const [preview, review] = [card(page, 'Preview'), card(page, 'Review')];
    await field(page, 'Drop or choose a JPEG to try').setInputFiles(fileOf('bare.jpg', bare));
    await sees(preview, 'Agency 1 needs a caption');
    await button(review, 'Pictures without a caption').click();
    await sees(preview, 'Would wait for review');

    await fill(page, { City: 'Bern', Keywords: 'cup, final', Caption: '=h1= in {city} on .' });
    await page.keyboard.press('ArrowLeft');
    await button(page, 'Insert a variable into Caption').click();
    await button(dialogOf(page), 'Date 7 February 2026').click();
    await field(page, 'Replace codes in the caption').check();
    await sees(preview, '=h1= is not a code');
    await field(page, 'Drop or choose code files').setInputFiles(fileOf('home.txt', 'h1\tZoë'));
    const caption = 'Zoë in Bern on 7 February 2026.';
    await sees(itemOf(preview, 'On arrival'), caption);
    await sees(preview, /^Would be sent$/);
    expect(await preview.innerText()).not.toContain('Held back');

    await field(page, 'Another field').selectOption('source');
    await button(page, 'Add line').click();
    const source = lineOf(page, 'Source');
    await fill(source, { Source: 'Lee Sport' });
    await field(source, 'When to write Source').selectOption('Always');
    await button(source, 'Only when…').click();
    await field(source, 'Field').selectOption('city');
    await button(page, 'Save fields').click();
    expect(await complaintAt(field(source, 'Value'))).toContain('not be empty');
    await fill(source, { Value: 'bern' });
    await save(page, 'Save fields');
    await sees(review, 'no picture will wait');

    await button(review, 'A condition of my own').click();
    await field(review, 'Field').selectOption('city');
    await save(page, 'Save condition');
    await sees(review, 'A picture where city is empty waits');

    await server.upload(`${bundle.folder}/bare.jpg`, bare);
    const [agency] = bundle.agencies;
    await server.admin.settledJobs(bundle.id, 1);
    expect(await studio.tagsOf(agency.read('bare.jpg'))).toMatchObject({
      'IPTC:Caption-Abstract': caption,
      'XMP-dc:Description': caption,
      'XMP-dc:Subject': ['cup', 'final'],
      'XMP-photoshop:City': 'Bern',
      'XMP-photoshop:Source': 'Lee Sport',
    });
  });
}
