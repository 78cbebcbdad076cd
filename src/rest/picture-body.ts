import { once } from 'node:events';
import type { Request } from 'express';
import { AppError } from '../common/errors';
import type { Operation } from './operation';

/** Whether the body is a picture, to be streamed rather than parsed. */
export async function carriesPicture(operation: Operation, request: Request): Promise<boolean> {
  if (!operation.takesPicture) return false;
  if (request.is('multipart')) {
    throw new AppError(
      'invalid',
      'Send the JPEG itself as the body, not a form: curl --data-binary @picture.jpg',
    );
  }
  if (!operation.body || request.is('image/*')) return true;
  // `curl --data-binary` labels everything as a form, so the first bytes decide.
  if (!request.complete && request.readableLength === 0) await once(request, 'readable');
  const start = request.read() as Buffer | null;
  if (start === null) return false;
  request.unshift(start);
  return start[0] === 0xff && start[1] === 0xd8;
}
