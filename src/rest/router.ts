import { pipeline } from 'node:stream/promises';
import express, { Router, type Request, type RequestHandler, type Response } from 'express';
import type { Application } from '../application/application';
import type { Download } from '../application/jobs/details';
import { AppError } from '../common/errors';
import type { Page } from '../common/paging';
import { parseInput } from '../common/schema';
import { parseLenientJson, textOfBody } from './json-body';
import type { MediaType, Operation, Streamed } from './operation';
import { carriesPicture } from './picture-body';
import { OPERATIONS } from './routes';
import { originOf, visitorOf } from './visitor';

/** `limits` are the most bytes of each kind of body. */
export function apiRouter(app: Application, limits: Record<'json' | 'file', number>): Router {
  const router = Router();

  function receive(kind: 'json' | 'file', request: Request, response: Response): Promise<void> {
    // Any content type: `curl -d` labels JSON as a form.
    const reader: RequestHandler = express.raw({ type: () => true, limit: limits[kind] });
    return new Promise((resolve, reject) => {
      reader(request, response, (error?: unknown) =>
        error instanceof Error ? reject(error) : resolve(),
      );
    });
  }

  async function bodyOf(
    operation: Operation,
    request: Request,
    response: Response,
  ): Promise<unknown> {
    if (!operation.body) return undefined;
    await receive('json', request, response);
    return parseBody(request, operation.acceptsForm ?? false);
  }

  async function fileOf(
    operation: Operation,
    request: Request,
    response: Response,
  ): Promise<Buffer> {
    if (!operation.takesFile) return Buffer.alloc(0);
    if (request.is('multipart')) {
      throw new AppError(
        'invalid',
        'Send the file itself as the body, not a form: curl --data-binary @FILE',
      );
    }
    await receive('file', request, response);
    return Buffer.isBuffer(request.body) ? request.body : Buffer.alloc(0);
  }

  async function perform(
    operation: Operation,
    request: Request,
    response: Response,
  ): Promise<unknown> {
    // A form sends its empty fields too.
    const query = Object.fromEntries(
      Object.entries(request.query).filter(([, value]) => value !== ''),
    );
    if (operation.anonymous) {
      const visitor = visitorOf(request, response, '/api/auth');
      const body = await bodyOf(operation, request, response);
      return operation.handle({ app, visitor, query, body });
    }
    const actor = await app.authentication.actorOf(request.get('Authorization'));
    const id = operation.id && parseInput(operation.id, request.params.id, ['id']);
    const file = await fileOf(operation, request, response);
    const call = {
      app,
      actor,
      origin: originOf(request),
      id,
      name: request.params.name,
      query,
      file,
    };
    if (!(await carriesPicture(operation, request)))
      return operation.handle({ ...call, body: await bodyOf(operation, request, response) });
    const picture = { body: request, address: request.ip ?? '' };
    // A client that is still sending reads no refusal until the rest has been taken from it.
    return operation.handle({ ...call, body: undefined, picture }).finally(() => request.resume());
  }

  const operations = Object.values(OPERATIONS).flat();
  for (const operation of operations) {
    router[operation.method](expressPath(operation.path), async (request, response) => {
      response.set('Cache-Control', 'no-store');
      const result = await perform(operation, request, response);
      if (operation.sends) await sendFile(result as Download | Streamed, operation.sends, response);
      else if (!operation.answer) response.status(204).end();
      else if (operation.paged) sendPage(result as Page<unknown>, request, response);
      else response.status(operation.status ?? 200).json(result);
    });
  }
  for (const path of new Set(operations.map((each) => each.path))) {
    router.all(expressPath(path), refuseMethod(operations.filter((each) => each.path === path)));
  }
  return router;
}

function expressPath(path: string): string {
  return path.replace(/\{(\w+)\}/g, ':$1');
}

function parseBody(request: Request, acceptsForm: boolean): unknown {
  const text = textOfBody(request);
  if (text.trim() === '') return {};
  const isForm = acceptsForm && request.is('urlencoded') && !text.trimStart().startsWith('{');
  return isForm ? Object.fromEntries(new URLSearchParams(text)) : parseLenientJson(text);
}

function sendPage(
  { items, nextCursor }: Page<unknown>,
  request: Request,
  response: Response,
): void {
  if (nextCursor !== null) {
    const query = new URLSearchParams(request.originalUrl.split('?').slice(1).join('?'));
    query.set('cursor', nextCursor);
    response.links({ next: `${request.path}?${query.toString()}` });
  }
  response.json(items);
}

async function sendFile(
  file: Download | Streamed,
  type: MediaType,
  response: Response,
): Promise<void> {
  // A failure cuts the connection, so that a part is never taken for the whole.
  if ('body' in file) return pipeline(file.body, response.attachment(file.filename).type(type));
  const { path, filename } = file;
  if (filename !== undefined) response.attachment(filename);
  // A job's picture never changes.
  else
    response.set({ 'Cache-Control': 'private, max-age=86400, immutable', Vary: 'Authorization' });
  // The data folder may lie under a hidden one.
  response.type(type).sendFile(path, { dotfiles: 'allow' });
}

function refuseMethod(offered: Operation[]): RequestHandler {
  const methods = offered.map(({ method }) => method.toUpperCase()).join(', ');
  return (request, response) => {
    response.set('Allow', methods);
    throw new AppError('wrong_method', `${request.path} takes ${methods}, not ${request.method}`);
  };
}
