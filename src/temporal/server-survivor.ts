import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { promisify } from 'node:util';
import type { Logger } from 'pino';
import { messageOf, StartupError, systemCodeOf } from '../common/errors';
import { pause } from '../common/time';

const END_TIMEOUT_MS = 10_000;

const pidFile = (folder: string): string => join(folder, 'server.pid');

export function recordPid(folder: string, pid: number): void {
  writeFileSync(pidFile(folder), `${pid}\n`, { mode: 0o600 });
}

export function forgetPid(folder: string): Promise<void> {
  return rm(pidFile(folder), { force: true });
}

/** Ends the server that a killed ImageBundle left on this folder. The caller holds the data lock. */
export async function endSurvivor(folder: string, log: Logger): Promise<void> {
  const pid = Number(await readFile(pidFile(folder), 'utf8').catch(() => ''));
  if (!Number.isInteger(pid) || pid <= 1 || !(await isServerOn(folder, pid))) return;

  log.warn({ temporalPid: pid }, 'Ending the Temporal server that the last run left behind');
  try {
    // It has no clients left to be gentle with, and its file survives a kill.
    process.kill(pid, 'SIGKILL');
  } catch (error) {
    if (systemCodeOf(error) === 'ESRCH') return;
    throw new StartupError(`Cannot end the old Temporal server, pid ${pid}: ${messageOf(error)}`);
  }
  const deadline = Date.now() + END_TIMEOUT_MS;
  while (await isServerOn(folder, pid)) {
    if (Date.now() > deadline) {
      throw new StartupError(`The old Temporal server, pid ${pid}, does not end`);
    }
    await pause(10);
  }
}

/** Pids are reused and data folders copied, so the pid file alone proves nothing. */
async function isServerOn(folder: string, pid: number): Promise<boolean> {
  const command = await commandLineOf(pid).catch(() => '');
  return command.includes(` server start-dev --db-filename ${folder}${sep}`);
}

async function commandLineOf(pid: number): Promise<string> {
  if (process.platform === 'linux') {
    return (await readFile(`/proc/${pid}/cmdline`, 'utf8')).replaceAll('\0', ' ');
  }
  return (await promisify(execFile)('ps', ['-ww', '-o', 'command=', '-p', String(pid)])).stdout;
}
