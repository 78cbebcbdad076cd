import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Thread } from '../../../src/common/thread';
import { scratchFolders } from '../../support/scratch';

const newFolder = scratchFolders();
const BUILT = JSON.stringify(join(__dirname, '../../../dist/src/common/thread.js'));
let thread;
afterEach(() => thread.stop());

function start(replyTo) {
  const program = join(newFolder(), 'program.cjs');
  writeFileSync(program, `require(${BUILT}).answerRequests(${replyTo})`);
  thread = new Thread('doubles', program);
}

test('each request gets its own answer, and an error keeps its message and code', async () => {
  start(
    `(n) => { if (n === 2) throw Object.assign(new Error('full'), { code: 'E2' }); return n * 2; }`,
  );
  expect(await Promise.allSettled([1, 2, 3].map((n) => thread.ask(n)))).toMatchObject([
    { value: 2 },
    { reason: { message: 'full', code: 'E2' } },
    { value: 6 },
  ]);
});

test.each([
  ['exits', '() => process.exit(1)', /^The thread that doubles has stopped$/],
  ['cannot start', 'missing', /^The thread that doubles has stopped: missing is not defined$/],
])('a thread that %s fails the waiting requests and later ones', async (_name, replyTo, words) => {
  start(replyTo);
  await Promise.all([1, 2].map((n) => expect(thread.ask(n)).rejects.toThrow(words)));
  await expect(thread.ask(3)).rejects.toThrow(words);
});
