import { sees, seriousFindings } from './desk';
import { intricateRules } from './forms';

export function everyPageTests({ server, agencies, open, pictureOf }) {
  let pages;
  beforeAll(async () => {
    const bundle = await agencies.bundleWith(server.admin, 2);
    const [first, second] = bundle.agencies;
    const { rules, destination_transforms } = intricateRules(first.id);
    const when = { field: 'city', operator: 'not_exists' };
    await server.admin.put(`/api/bundles/${bundle.id}`, {
      review: { field: 'city', operator: 'equals', value: 'Thun' },
      rules: {
        rules: [bundle.toAll, ...rules],
        destination_transforms,
        arrival_transforms: [
          { field: 'source', operation: 'fill', value: 'Lee Sport', when },
          { field: 'headline', operation: 'clear', when },
        ],
      },
    });
    await server.admin.put(`/api/bundles/${bundle.id}/codes/home.txt`, Buffer.from('h1\tA\nh1\tB'));
    await server.admin.put(`/api/destinations/${second.id}`, {
      requirements: [{ field: 'credit', operator: 'exists' }],
    });
    await server.upload(
      `${bundle.folder}/${'long'.repeat(30)}.jpg`,
      await pictureOf('Athlete One'),
    );
    const [job] = await server.admin.settledJobs(bundle.id, 1);
    const home = `/bundles/${bundle.id}`;
    pages = {
      [`/?bundle=${bundle.id}`]: 'Agency 2: held back',
      [`/?bundle=${bundle.id}&view=grid&status=held`]: '1 of 2 delivered',
      [`/pictures/${job.id}`]: 'Upload a corrected file',
      '/upload': 'Drop JPEGs here',
      '/health': 'Some held back',
      '/bundles': bundle.folder,
      '/bundles/new': 'Create bundle',
      [home]: 'Agency 2',
      [`${home}/rules`]: 'Agency 2 needs a credit',
      [`${home}/camera`]: 'Passive mode',
      [`${home}/captions`]: 'Agency 2 needs a credit',
      [`${home}/settings`]: 'Save settings',
      [`${home}/destinations/${second.id}`]: 'Save and test',
      '/recipients': 'New recipient',
      '/deliveries': 'Download CSV',
      '/account': 'Sign out',
      '/alerts': 'No alerts yet',
      '/users': 'admin_ftp',
      '/users/new': 'Create user',
      '/users/1': 'Save user',
      '/pictures/none': 'no such picture',
    };
  });

  it.each([
    ['light', 390],
    ['dark', 1440],
  ])(
    'has no serious axe finding and no sideways scrolling, %s at %i px',
    async (colorScheme, width) => {
      const options = { colorScheme, viewport: { width, height: 900 } };
      const signInPage = await open('/', { ...options, account: null });
      await sees(signInPage, 'Sign in');
      const findings = await seriousFindings(signInPage);
      const page = await open('/bundles/new', options);
      for (const [path, lastToLoad] of Object.entries(pages)) {
        await page.evaluate((to) => history.pushState(null, '', to), path);
        await sees(page, lastToLoad);
        await page
          .locator('details')
          .evaluateAll((all) => all.forEach((each) => (each.open = true)));
        findings.push(...(await seriousFindings(page)));
        if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth))
          findings.push(`${path} scrolls sideways`);
      }
      expect(findings).toEqual([]);
    },
  );

  it('is served at its own address, and other addresses stay unknown', async () => {
    const get = (path) => server.anonymous.request('GET', path);
    for (const path of Object.keys(pages))
      expect(String((await get(path)).body)).toContain('id="desk"');
    for (const path of ['/api/none', '/desk/none.js', '/uploads'])
      expect(await get(path)).toMatchObject({ status: 404, body: { code: 'not_found' } });
  });
}
