import { readFileSync } from 'node:fs';
import { launchChromium } from '../../scripts/chromium.cjs';
import { ADMIN } from '../support/imagebundle';
import { waitFor } from '../support/wait';

const PHONE = { width: 390, height: 844 };

/** Every test fails on a script error, a breach of the page's policy, or a request to another host. */
export function deskBrowser(server) {
  let browser;
  let faults = [];
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    const found = faults;
    faults = [];
    expect(found).toEqual([]);
  });
  afterAll(() => browser?.close());

  /** Opens a page in a new browser profile, and signs in unless `account` is null. */
  return async function open(path = '/', { account = ADMIN, url = server.url, ...options } = {}) {
    const context = await browser.newContext({ baseURL: url, viewport: PHONE, ...options });
    context.setDefaultTimeout(45_000);
    const page = await context.newPage();
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => {
      if (/Content Security Policy|Trusted/.test(message.text())) faults.push(message.text());
    });
    page.on('request', (request) => {
      if (new URL(request.url()).origin !== url) faults.push(request.url());
    });
    await page.goto(path);
    if (account) await signIn(page, account);
    return page;
  };
}

export const field = (scope, label) => scope.getByLabel(label, { exact: true });
export const button = (scope, name) => scope.getByRole('button', { name, exact: true });
export const link = (scope, name) => scope.getByRole('link', { name, exact: true });
export const card = (page, name) => page.getByRole('region', { name, exact: true });
export const sees = (scope, text) => scope.getByText(text).first().waitFor();
export const isLive = (page) => sees(page, /^Live$/);
export const rowOf = (page, filename) =>
  card(page, 'Pictures')
    .getByRole('listitem')
    .filter({ has: link(page, filename) });
export const destinationOf = (page, name) =>
  card(page, 'Deliveries').getByRole('listitem', { name, exact: true });
export const dialogOf = (page) => page.getByRole('dialog');
export const namesOn = (page) => card(page, 'Pictures').getByRole('link').allTextContents();

/** Waits until the board lists exactly these pictures, in this order. */
export async function lists(page, names) {
  await waitFor(async () => {
    expect(await namesOn(page)).toEqual(names);
    if (names.length === 0) await sees(page, 'No pictures match');
    return true;
  }, `the board to list ${names}`);
}

export async function openSummary(page) {
  const summary = card(page, 'Summary');
  await summary.getByRole('button', { expanded: false }).click();
  return summary;
}

export async function fill(scope, values) {
  for (const [label, value] of Object.entries(values))
    await field(scope, label).fill(String(value));
}

export async function signIn(page, { username, password }) {
  await fill(page, { 'User name': username, Password: password });
  await button(page, 'Sign in').click();
  await isLive(page);
}

/** What a screen reader says after the name of a field that is marked as wrong. */
export async function complaintAt(control) {
  const marked = control.and(control.page().locator('[aria-invalid=true]'));
  return marked.evaluate(
    (element) => document.getElementById(element.getAttribute('aria-describedby')).textContent,
  );
}

export async function seriousFindings(page) {
  if (!(await page.evaluate('"axe" in window')))
    await page.evaluate(readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8'));
  const { violations } = await page.evaluate(
    'axe.run({ resultTypes: ["violations"], preload: false })',
  );
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${page.url()} ${id}: ${nodes[0].html}`);
}
