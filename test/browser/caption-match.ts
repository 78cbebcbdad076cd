import { waitFor } from '../support/wait';
import { card, field, sees } from './desk';

export const LAPTOP = { viewport: { width: 1440, height: 900 } };
export const TOUCH = { hasTouch: true, isMobile: true };
/** What a phone's keyboard leaves of the screen. */
export const ABOVE_KEYBOARD = { width: 390, height: 420 };

const ROSTER = [
  ['h10', 'Zoë Müller', 'Harbour FC'],
  ['h9', 'Ida Holm', 'Harbour FC'],
  ['a4', 'Łucja Wójcik', 'Athletic'],
  ['a7', 'Mia Berg', 'Athletic'],
  ['a7', 'Noor Haddad', 'Athletic'],
];
const required = (...fields) => fields.map((name) => ({ field: name, operator: 'exists' }));

/**
 * A bundle with a roster and bare pictures from a camera. Northwire needs a caption and a country
 * code, Pressline has the credit stripped, and Clubsite takes Zoë Müller and Ida Holm.
 */
export async function matchDay({ server, studio, agencies }, pictures, options = {}) {
  const { review = 'all', arrival = { country_code: 'NLD' }, camera } = options;
  const { admin } = server;
  const { id, folder, agencies: all } = await agencies.bundleWith(admin, 3);
  const [northwire, pressline, clubsite] = all;
  const settings = [
    { name: 'Northwire', requirements: required('caption', 'country_code') },
    { name: 'Pressline' },
    { name: 'Clubsite' },
  ];
  for (const [index, each] of settings.entries())
    await admin.put(`/api/destinations/${all[index].id}`, each);
  const filters = ['Zoë Müller', 'Ida Holm'].map((value) => ({
    ...{ field: 'persons_shown', operator: 'contains', value },
    destination_ids: [clubsite.id],
  }));
  await admin.put(`/api/bundles/${id}`, {
    review,
    ...options.bundle,
    rules: {
      version: 2,
      arrival_transforms: Object.entries({ credit: 'Demo Photo', ...arrival }).map(
        ([name, value]) => ({ field: name, operation: 'fill', value }),
      ),
      rules: [
        { type: 'distribute_all', destination_ids: [northwire.id, pressline.id] },
        { type: 'filtered_distribute', filters },
      ],
      destination_transforms: { [pressline.id]: [{ field: 'credit', operation: 'clear' }] },
    },
  });
  await admin.put(
    `/api/bundles/${id}/codes/teams.txt`,
    Buffer.from(ROSTER.map((row) => row.join('\t')).join('\r\n')),
  );
  const names = Array.from({ length: pictures }, (_, index) => `DSC_${101 + index}.JPG`);
  for (const name of names)
    await server.upload(`${folder}/${name}`, await studio.picture(), camera);
  const jobs = await admin.settledJobs(id, pictures);

  /** Each picture's current job by name, once they have these statuses, in the order of `names`. */
  const reaches = (statuses) =>
    waitFor(async () => {
      const current = await admin.get(`/api/jobs?bundle_id=${id}&latest=true`);
      current.sort((a, b) => a.filename.localeCompare(b.filename));
      expect(current.map(({ status }) => status)).toEqual(statuses);
      return current;
    }, `the statuses ${statuses}`);
  const jobCount = async () => (await admin.get(`/api/jobs?bundle_id=${id}`)).length;
  return { id, folder, names, jobs, northwire, pressline, clubsite, reaches, jobCount };
}

export const captionOf = (page) => field(page, 'Caption');
export const forecasts = (page, text) => sees(card(page, 'Agencies'), text);
export const peopleOn = (page) =>
  page
    .locator('.field', { has: field(page, 'People shown') })
    .getByRole('button')
    .allTextContents();

/** Waits until the editor has this picture, with the caret in a field. */
export async function edits(page, filename) {
  await page.getByRole('heading', { name: filename }).waitFor();
  await page.locator('.editor textarea:focus').waitFor();
}

/** Counts what the page itself sees of mouse and finger. */
export async function countTaps(page) {
  await page.evaluate(() => {
    window.taps = 0;
    addEventListener('pointerdown', () => window.taps++, true);
  });
  return () => page.evaluate(() => window.taps);
}

/** Whether all of it is on the screen, with nothing over its middle. */
export const isWithinReach = (locator) =>
  locator.evaluate((element) => {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    const hit = document.elementFromPoint((left + right) / 2, (top + bottom) / 2);
    return top >= 0 && left >= 0 && bottom <= innerHeight && element.contains(hit);
  });
