import { launchChromium } from '../../scripts/chromium.cjs';
import { drawPicture } from '../../src/cli/demo/pictures';
import { sharedServer } from '../support/imagebundle';
import { scriptedAgencies, statusesOf } from '../support/scripted-agencies';
import { waitFor } from '../support/wait';
import { button } from './desk';

const server = sharedServer();
const { open, bundleFor } = scriptedAgencies();
let browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

/** One delivery arrives, and then the other is refused its password. */
async function failedJob(seed) {
  const agencies = [await open(), await open({ password: 'changed' })];
  const bundle = await bundleFor(server.admin, agencies);
  // One after the other: Temporal itself refuses the start of a task that overlapped an ending.
  await server.admin.put(bundle.urls[1], { enabled: false });
  await server.upload(`${bundle.folder}/IMG_0042.jpg`, await drawPicture({ seed }));
  const job = await server.admin.jobWhen(bundle.id, 'delivered');
  await server.withTemporal((client) =>
    waitFor(async () => {
      const { events } = await client.workflow.getHandle(`job-${job.id}`).fetchHistory();
      return events.filter((each) => each.workflowTaskCompletedEventAttributes).length >= 2;
    }),
  );
  await server.admin.put(bundle.urls[1], { enabled: true });
  await server.closedWorkflow(job);
  return { agencies, bundle, job };
}

/** Follows "Replay with Reset" in docs/replay.md, with the event at `index`. Says whether the list has another. */
async function replayFrom(page, index) {
  const { agencies, bundle, job } = await failedJob(index);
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
  const count = await events.count();
  await events.nth(index).click();
  await button(dialog, 'Confirm').click();

  const newRun = page.getByTestId('workflow-reset-alert').getByRole('link');
  await newRun.waitFor();
  await server.closedWorkflow(job);
  await newRun.click();
  await page.getByRole('status').getByText('Completed').first().waitFor();
  expect(statusesOf(await server.admin.settledJob(job.id))).toEqual(['delivered', 'delivered']);
  expect(agencies.map((agency) => agency.count('STOR'))).toEqual([1, 1]);
  return index + 1 < count;
}

test("a reset in Temporal's own UI replays a failed delivery, from every event that it offers", async () => {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  let index = 0;
  while (await replayFrom(page, index)) index++;
  expect(index).toBeGreaterThanOrEqual(5);
});
