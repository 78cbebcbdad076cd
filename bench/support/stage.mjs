import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';

/**
 * Runs `play` with a scratch folder and a `defer` for clean-ups, which run last to first when it
 * ends, fails or is interrupted.
 */
export async function onStage(play) {
  const folder = await mkdtemp(join(tmpdir(), 'imagebundle-bench-'));
  const cleanUps = [() => rm(folder, { recursive: true, force: true, maxRetries: 5 })];
  const interrupted = Promise.race(['SIGINT', 'SIGTERM'].map((name) => once(process, name)));
  try {
    return await Promise.race([
      play({ folder, defer: (cleanUp) => cleanUps.push(cleanUp) }),
      interrupted.then(([signal]) => Promise.reject(new Error(`Stopped by ${signal}`))),
    ]);
  } finally {
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
  }
}

/** Polls until `check` gives something truthy. */
export async function until(what, check, { timeoutMs = 60_000, everyMs = 100 } = {}) {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await pause(everyMs)) {
    const result = await check();
    if (result) return result;
  }
  throw new Error(`Gave up waiting for ${what}`);
}
