import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { exiftoolPath } from 'exiftool-vendored';

test('ExifTool ends when its input closes, as it does when the server is killed', async () => {
  const env = {
    PATH: process.env.PATH,
    PERL5LIB: resolve('src/metadata/exiftool'),
    PERL5OPT: '-MExitAtEndOfInput',
  };
  const child = spawn('perl', [await exiftoolPath(), '-stay_open', 'True', '-@', '-'], {
    env,
    timeout: 60_000,
  });
  let output = '';
  child.stdout.on('data', (text) => (output += text));
  child.stdin.end('-ver\n-execute\n');
  expect(await once(child, 'close')).toEqual([0, null]);
  expect(output).toMatch(/^\d+\.\d+\n\{ready\}/);
});
