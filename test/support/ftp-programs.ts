import { execFile, spawnSync } from 'node:child_process';

/** Jest's `test` where the program is installed. Elsewhere a skip that says so, or in CI a failure. */
export function testWith(program) {
  if (!spawnSync(program, ['--version']).error) return test;
  if (process.env.CI !== 'true') {
    return (name, body) => test.skip(`${name} (skipped: ${program} is not installed)`, body);
  }
  return (name) =>
    test(name, () => {
      throw new Error(`${program} is not installed, and CI needs it`);
    });
}

/** Runs a client to its end. A failure is a result, not a rejection. */
export function runProgram(program, args, cwd, timeout = 100_000) {
  // Only PATH, so that no proxy setting sends the client anywhere but to the test's server.
  const env = { PATH: process.env.PATH, HOME: cwd, LC_ALL: 'C.UTF-8' };
  return new Promise((resolve) => {
    execFile(program, args, { cwd, env, timeout }, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}
