import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { scratchFolders } from '../../support/scratch';
import { app13, iim, withSegments } from './fixtures';

const CLI = join(__dirname, '../../../dist/src/cli/main.js');
const folder = scratchFolders()();
const CAPTION = 'Red\x1b[31m\u009b\u202e\nline';

beforeAll(async () => {
  const block = Buffer.concat([iim({ '2:90': 'Zürich' }, 'macroman'), iim({ '2:120': CAPTION })]);
  const bytes = withSegments(await drawPicture(), app13(block));
  writeFileSync(join(folder, 'whole.jpg'), bytes);
  writeFileSync(join(folder, 'cut.jpg'), bytes.subarray(0, -10));
});

const inspect = (...args) =>
  spawnSync(process.execPath, [CLI, 'inspect', ...args], {
    cwd: folder,
    encoding: 'utf8',
    timeout: 60_000,
    // A bad setting stops the server, and is nothing to this command.
    env: { ...process.env, IMAGEBUNDLE_HTTP_PORT: 'none' },
  });

test('prints fields, addresses and warnings, with no control characters, and leaves no data', () => {
  const { status, stdout } = inspect('whole.jpg', '--charset', 'macroman');
  expect(stdout).toMatch(/city +Zürich\n/);
  expect(stdout).toMatch(/iim:2:90 City +Zürich\n/);
  expect(stdout).toMatch(/warning +The IIM .* read as macroman/);
  expect(stdout).toContain(String.raw`Red\u001b[31m\u009b\u202e\nline`);
  expect(stdout).not.toMatch(/[^\P{Cc}\n]/u);
  expect(status).toBe(0);
  expect(readdirSync(folder)).toEqual(['cut.jpg', 'whole.jpg']);
});

test('goes on after a missing file, a folder and a cut file, and exits with 1', () => {
  const { status, stdout } = inspect('--json', 'missing.jpg', '.', 'cut.jpg', 'whole.jpg');
  const reports = JSON.parse(stdout);
  expect(reports.map(({ file, findings }) => [file, findings[0].code])).toEqual([
    ['missing.jpg', 'file_unreadable'],
    ['.', 'file_unreadable'],
    ['cut.jpg', 'jpeg_cut'],
    ['whole.jpg', 'undeclared_charset'],
  ]);
  expect(reports[3].metadata.caption).toBe(CAPTION);
  expect(stdout).not.toMatch(/[^\P{Cc}\n]/u);
  expect(status).toBe(1);
});

test('names the charsets when given another', () => {
  const { status, stderr } = inspect('whole.jpg', '--charset', 'ebcdic');
  expect([status, stderr]).toEqual([1, expect.stringContaining('cp1252, macroman')]);
});
