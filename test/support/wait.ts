import { setTimeout as pause } from 'node:timers/promises';

/** Polls until `check` returns without throwing and with anything but false, null or undefined. */
export async function waitFor(check, what = String(check), timeoutMs = 60_000) {
  const deadline = Date.now() + timeoutMs;
  let failure;
  // A check often costs two processes a request, so a long wait asks less often.
  for (let gapMs = 10; Date.now() < deadline; gapMs = Math.min(gapMs * 1.3, 200)) {
    try {
      const result = await check();
      if (result !== false && result !== null && result !== undefined) return result;
    } catch (error) {
      failure = error;
    }
    await pause(gapMs);
  }
  throw new Error(`Gave up waiting for ${what}`, { cause: failure });
}
