import { launchChromium } from '../../scripts/chromium.cjs';
import { drawPicture } from '../../src/cli/demo/pictures';
import { sharedServer } from '../support/imagebundle';
import { scriptedAgencies, statusesOf } from '../support/scripted-agencies';
import { button } from './desk';

const server = sharedServer();
const { open, bundleFor } = scriptedAgencies();
let browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

/** Follows "Replay with Reset" in docs/replay.md, with the event at `index`. Says whether the list has another. */
async function replayFrom(page, index) {
  const agencies = [await open(), await open({ password: 'changed' })];
  const bundle = await bundleFor(server.admin, agencies);
  await server.upload(`${bundle.folder}/IMG_0042.jpg`, await drawPicture({ seed: index }));
  const [job] = await server.admin.settledJobs(bundle.id, 1);
  await server.closedWorkflow(job);

  await page.goto(job.workflow_url);
  const textOf = (name, text) =>
    page.getByRole('textbox', { name }).getByText(text).first().waitFor();
  await textOf('Input', 'IMG_0042.jpg');
  await textOf('Result', /Agency 2 \(destination \d+\): Login failed: 530/);

  await server.admin.put(bundle.urls[1], { password: 'changed' });

  await button(page, 'Reset').click();
  const dialog = page.getByRole('dialog', { name: 'Reset Workflow' });
  await dialog.getByTestId('workflow-reset-event-id-select-button').click();
  const events = dialog.getByRole('option');
  await events.first().waitFor();
  // Workflows differ by a task or two, and this one may be shorter than the last.
  const count = await events.count();
  await events.nth(Math.min(index, count - 1)).click();
  await button(dialog, 'Confirm').click();

  await page.getByTestId('workflow-reset-alert').getByRole('link').click();
  await page.getByRole('status').getByText('Completed').first().waitFor();
  expect(statusesOf(await server.admin.settledJob(job.id))).toEqual(['delivered', 'delivered']);
  expect(agencies.map((agency) => agency.count('STOR'))).toEqual([1, 1]);
  return index + 1 < count;
}

test("a reset in Temporal's own UI replays a failed delivery, from every event that it offers", async () => {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  let index = 0;
  while (await replayFrom(page, index)) index++;
  expect(index).toBeGreaterThanOrEqual(3);
});
