import { seriousFindings } from './desk';

/** Counts what a step of a match day takes. A button, link or tick is one tap. */
export function effortCounter() {
  const effort = { taps: 0, fields: 0 };
  return {
    effort,
    async tap(target) {
      effort.taps++;
      await target.click();
    },
    async type(target, text) {
      effort.fields++;
      await target.fill(text);
    },
  };
}

/** Checks the page as it stands, light on a phone and dark on a laptop. */
export async function looksSound(page) {
  const findings = [];
  for (const [colorScheme, width] of [
    ['dark', 1440],
    ['light', 390],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 844 });
    findings.push(...(await seriousFindings(page)));
    if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth))
      findings.push(`${page.url()} scrolls sideways at ${width} px`);
  }
  expect(findings).toEqual([]);
}

/** A user of their own, so that their lists hold nothing of other tests. */
export async function freelancer(server, username) {
  const user = await server.addUser(username);
  const { admin } = server;
  return {
    ...user,
    account: { username, password: `${username}-secret` },
    /** By the admin, as nobody else may name an agency on loopback. */
    addRecipient(name, agency, changes = {}) {
      const login = { ...agency.settings, remote_path: undefined };
      return admin.post('/api/recipients', { name, owner_id: user.id, ...login, ...changes });
    },
    /** A bundle of theirs that sends every picture to each of these destinations. */
    async addBundle(name, destinations, settings = {}) {
      const { id } = await user.api.post('/api/bundles', { name, ...settings });
      const made = [];
      for (const each of destinations)
        made.push(await admin.post('/api/destinations', { bundle_id: id, ...each }));
      const rule = { type: 'distribute_all', destination_ids: made.map((each) => each.id) };
      const bundle = await admin.put(`/api/bundles/${id}`, {
        rules: { version: 1, rules: [rule] },
      });
      return { ...bundle, destinations: made };
    },
  };
}
