import { request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { isIP } from 'node:net';
import { systemCodeOf } from '../../common/errors';
import { VERSION } from '../../common/version';
import { dialHost, Unreachable } from '../addresses';
import { DeliveryError } from '../types';
import { failure, failureMessage, networkFault } from '../wording';
import type { Post } from './requests';

const PATIENCE_MS = 10_000;
const UNREACHABLE = ['ECONNREFUSED', 'EHOSTUNREACH', 'ENETUNREACH', 'EADDRNOTAVAIL'];

/** Goes only to an address that the guard allows, and follows no redirect. Rejects with a DeliveryError. */
export async function post(request: Post, mayBePrivate: boolean): Promise<void> {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const status = await dialHost({ host: request.url.hostname, mayBePrivate }, signal, (address) =>
    statusOf(request, address, signal),
  ).catch((error: unknown) => {
    if (error instanceof DeliveryError) throw error;
    throw failure(
      'connect',
      signal.aborted ? 'the server did not answer in time' : networkFault(error),
      true,
    );
  });
  if (status >= 200 && status < 300) return;
  // The answer's body is never shown: it would let a user read any server through us.
  const hint =
    status < 400 ? ', a redirect, which is not followed. Give the address that it leads to' : '';
  throw failure(
    'transfer',
    `the server answered ${status}${hint}`,
    status >= 500 || status === 408 || status === 429,
  );
}

function statusOf(
  { url, headers, body }: Post,
  address: string,
  signal: AbortSignal,
): Promise<number> {
  const found = { address, family: isIP(address) };
  return new Promise((resolve, reject) => {
    (url.protocol === 'https:' ? httpsRequest : httpRequest)(url, {
      method: 'POST',
      headers: {
        ...headers,
        'content-type': 'application/json',
        'user-agent': `ImageBundle/${VERSION}`,
      },
      agent: false,
      signal,
      // The name must not be looked up a second time, when it could give another address.
      lookup: (_host, { all }, done) =>
        all ? done(null, [found]) : done(null, address, found.family),
    })
      .on('response', (response) => {
        resolve(response.statusCode ?? 0);
        response.destroy();
      })
      .on('error', (error) =>
        reject(
          UNREACHABLE.includes(systemCodeOf(error) ?? '')
            ? new Unreachable(failureMessage('connect', networkFault(error)))
            : error,
        ),
      )
      .end(body);
  });
}
