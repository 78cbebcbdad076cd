import { photographers } from '../../support/photographers';
import { waitFor } from '../../support/wait';
import { outlet, server, smtp } from './server';

const { photographer, picture, tagsOf } = photographers(server);

smtp.test(
  'a picture is one mail, whose words are from its own copy and can begin no header',
  async () => {
    const ann = await photographer();
    const to = 'desk@example.com, night@example.com';
    const bundle = await ann.bundle([outlet('mail', { to, subject: '{stem}.jpg: {caption}' })]);
    await bundle.sendTo(bundle.ids, {
      [bundle.ids[0]]: [
        { field: 'caption', operation: 'replace', find: 'Kop', replacement: 'Kok' },
      ],
    });
    await ann.upload(bundle, 'Łódź.jpg', { caption: 'Femke Kop\nBcc: spy@example.com' });
    const mail = await waitFor(() => smtp.to('night@example.com')[0]);
    expect(mail).toMatchObject({
      to: ['desk@example.com', 'night@example.com'],
      headers: { subject: 'Łódź.jpg: Femke Kok Bcc: spy@example.com' },
      text: expect.stringMatching(/^Femke Kok\r?\nBcc: spy@example.com/),
      files: [{ name: 'Łódź.jpg' }],
    });
    expect(mail.headers.bcc).toBeUndefined();
    const tags = await tagsOf(Buffer.from(mail.files[0].base64, 'base64'));
    expect(tags['XMP-dc:Description']).toMatch(/^Femke Kok/);
    for (const wrong of ['', 'desk', 'a@example.com\r\nBcc: b@example.com'])
      expect(await ann.statusOf('PUT', bundle.urls[0], { to: wrong })).toBe(422);
  },
);

smtp.test('a mail that is too large suggests a size, with which it goes', async () => {
  const ann = await photographer();
  const bundle = await ann.bundle([outlet('mail', { to: 'paper@example.com' })]);
  const bytes = await picture({ width: 800, height: 600, grain: true });
  await server.upload(`${bundle.folder}/a.jpg`, bytes, ann.ftp);
  const job = await ann.api.jobWhen(bundle.id, 'failed');
  const [{ cause, attempts, error: error }] = job.distributions;
  expect([cause, attempts]).toEqual(['too_large', 1]);
  expect(error).toContain('the mail server takes 0.3 MB');
  await ann.api.put(bundle.urls[0], {
    image: { max_bytes: Number(/max_bytes (\d+)/.exec(error)[1]) },
  });
  await ann.api.post(`/api/jobs/${job.id}/retry`);
  await waitFor(() => smtp.to('paper@example.com')[0]);
});

smtp.test('a mail server that is down is waited for, and a refused address is named', async () => {
  const ann = await photographer();
  const addresses = ['late@example.com', 'nobody@example.com'];
  const bundle = await ann.bundle(addresses.map((to) => outlet('mail', { to })));
  await smtp.stop();
  const { id } = await ann.upload(bundle);
  await ann.api.jobWhen(bundle.id, 'retrying');
  await smtp.start();
  expect((await ann.api.settledJob(id)).distributions).toMatchObject([
    { status: 'delivered' },
    { status: 'failed', error: expect.stringContaining('No such mailbox') },
  ]);
  await waitFor(() => smtp.to(addresses[0]).length === 1);
});
