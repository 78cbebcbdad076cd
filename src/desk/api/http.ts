import { noAnswer, problemFrom } from './problem';

/** A phone that has lost its signal fails no request; it only waits. */
const PATIENCE_MS = 20_000;

export interface Call {
  method?: 'GET' | 'POST' | 'PUT' | 'DELETE';
  /** A file, JSON text, or a value to be sent as JSON. */
  body?: object | string;
  /** A file is a JPEG unless this says otherwise. */
  type?: string;
  signal?: AbortSignal;
  patienceMs?: number;
}

/** Resolves with a successful response, and otherwise rejects with a Problem. */
export async function send(path: string, call: Call, token?: string): Promise<Response> {
  const { method = 'GET', body, signal, patienceMs = PATIENCE_MS } = call;
  const headers = new Headers(token ? { authorization: `Bearer ${token}` } : {});
  const { type = body instanceof Blob ? 'image/jpeg' : 'application/json' } = call;
  if (body) headers.set('content-type', type);
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(), patienceMs);
  signal?.addEventListener('abort', () => stop.abort());
  const response = await fetch(path, {
    method,
    headers,
    body: body instanceof Blob || typeof body === 'string' ? body : JSON.stringify(body),
    signal: stop.signal,
  })
    .catch(() => Promise.reject(noAnswer()))
    .finally(() => clearTimeout(timer));
  if (!response.ok) throw problemFrom(response.status, await response.text());
  return response;
}

export async function jsonOf<Answer>(response: Response): Promise<Answer> {
  return (await response.json().catch(() => Promise.reject(noAnswer()))) as Answer;
}
