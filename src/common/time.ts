import { setTimeout as sleep } from 'node:timers/promises';

export const DAY_MS = 86_400_000;

export function now(): string {
  return new Date().toISOString();
}

/** Waits `ms`, or less if `signal` aborts. Never rejects. */
export async function pause(ms: number, signal?: AbortSignal): Promise<void> {
  await sleep(ms, undefined, { signal }).catch(() => undefined);
}
