import { setTimeout as sleep } from 'node:timers/promises';

export const DAY_MS = 86_400_000;

export function now(): string {
  return new Date().toISOString();
}

/** Waits `ms`, or less if `signal` aborts. Never rejects. */
export async function pause(ms: number, signal?: AbortSignal): Promise<void> {
  await sleep(ms, undefined, { signal }).catch(() => undefined);
}

/** The ids of jobs and uploads are version 7 UUIDs, which begin with the milliseconds of their making. */
export function timeOfId(id: string): number {
  return parseInt(id.replace('-', '').slice(0, 12), 16);
}
