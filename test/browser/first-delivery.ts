import { ADMIN_FTP } from '../support/imagebundle';
import { button, card, field, fill, link, rowOf, sees, seriousFindings } from './desk';

export function firstDeliveryTest({ server, studio, agencies, open, pictureOf }) {
  it('leads to a delivered picture with only the desk and an FTP upload', async () => {
    const agency = await agencies.open();
    const { host, port, username, password, remote_path } = agency.settings;
    const picture = await pictureOf('Athlete One', 'Athlete One wins. (Photo by Demo)');
    const page = await open();
    await sees(page, 'No pictures yet');
    expect(await seriousFindings(page)).toEqual([]);

    await link(page, 'Create a bundle').click();
    await fill(page, { Name: 'Cup final' });
    await button(page, 'Create bundle').click();
    await link(page, 'Add destination').click();
    await fill(page, {
      Name: 'Wire',
      Server: host,
      Port: port,
      'User name': username,
      Password: password,
      'Folder (optional)': remote_path,
    });
    await field(page, 'Only these athletes').check();
    await fill(page, { Athletes: 'Athlete One' });
    await field(page, 'Remove “(Photo by …)” from the caption').check();
    await field(page, 'Drop or choose a JPEG to try').setInputFiles({
      name: 'try.jpg',
      mimeType: 'image/jpeg',
      buffer: picture,
    });
    await sees(card(page, 'Preview'), 'Would be sent');
    await sees(card(page, 'Preview'), /^Athlete One wins\.$/);
    await button(page, 'Add destination').click();
    await sees(page, 'The connection works');

    await link(page, 'Camera').click();
    const setting = (name) => page.locator(`dt:text-is("${name}") + dd`).textContent();
    expect(await setting('Server')).toBe('127.0.0.1');
    expect(await setting('Port')).toBe(String(server.settings.FTP_PORT));
    const [user, folder] = [await setting('FTP user name'), await setting('Folder')];

    await link(page, 'Board').click();
    await server.upload(`${folder}/DSC_0001.JPG`, picture, { ...ADMIN_FTP, user });
    const row = rowOf(page, 'DSC_0001.JPG');
    await sees(row, 'Wire: delivered');
    await sees(page, 'All is well');
    await row.locator('img').evaluate((image) => image.decode());
    expect((await studio.tagsOf(agency.read('DSC_0001.JPG')))['XMP-dc:Description']).toBe(
      'Athlete One wins.',
    );

    await link(row, 'DSC_0001.JPG').click();
    await sees(page, /People shown is one of .*Athlete One/);
    await sees(card(page, 'Deliveries').locator('del'), '(Photo by Demo)');
    await sees(card(page, 'Timeline'), 'Wire: delivered as /uploads/DSC_0001.JPG');
    expect(await link(page, 'Open its workflow').getAttribute('href')).toContain('/workflows/job-');
  });
}
