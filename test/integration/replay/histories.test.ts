import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { DefaultLogger, Runtime, Worker } from '@temporalio/worker';

const HISTORIES = join(__dirname, '../../fixtures/histories');
const workflowBundle = { codePath: join(__dirname, '../../../dist/workflows/bundle.js') };
const files = readdirSync(HISTORIES, { recursive: true }).filter((file) => file.endsWith('.json'));
const textOf = (file) => readFileSync(join(HISTORIES, file), 'utf8');

beforeAll(() => {
  Runtime.install({
    logger: new DefaultLogger('ERROR'),
    telemetryOptions: { logging: { filter: { core: 'ERROR', other: 'ERROR' }, forward: {} } },
  });
});

afterAll(() => Runtime.instance().shutdown());

/** For each history, the error of its replay. */
async function replay(texts) {
  const histories = Object.entries(texts).map(([workflowId, text]) => ({
    workflowId,
    history: JSON.parse(text),
  }));
  const errors = {};
  for await (const { workflowId, error } of Worker.runReplayHistories(
    { workflowBundle },
    histories,
  ))
    errors[workflowId] = error ?? null;
  return errors;
}

test('every saved history replays on the built workflow code', async () => {
  expect(files.map((file) => basename(file, '.json'))).toEqual(
    expect.arrayContaining([
      'alert-tried-again',
      'cancelled-by-api',
      'cancelled-in-temporal',
      'completed',
      'embargo-moved-and-ended',
      'failed',
      'reset-to-first-task',
      'reset-to-last-task',
      'retried-by-signal',
    ]),
  );
  expect(await replay(Object.fromEntries(files.map((file) => [file, textOf(file)])))).toEqual(
    Object.fromEntries(files.map((file) => [file, null])),
  );
});

test('a history that the code would not have made is noticed', async () => {
  const completed = textOf(files.find((file) => file.endsWith('completed.json')));
  const { altered } = await replay({ altered: completed.replaceAll('"deliver"', '"send"') });
  expect(altered.name).toBe('DeterminismViolationError');
});
