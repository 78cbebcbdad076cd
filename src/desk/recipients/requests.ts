import type { Api } from '../api/client';
import type { TestResult } from '../api/types';

export function testRecipient(api: Api, id: number): Promise<TestResult> {
  // A server that does not answer takes a while to prove it.
  return api.post(`/api/recipients/${id}/test`, undefined, { patienceMs: 120_000 });
}

export function retryRecipient(api: Api, id: number): Promise<unknown> {
  return api.post(`/api/recipients/${id}/retry`, undefined, { patienceMs: 120_000 });
}
