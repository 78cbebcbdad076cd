import type { Readable } from 'node:stream';
import type { z } from 'zod';
import type { Application } from '../application/application';
import type { Download } from '../application/jobs/details';
import type { Visitor } from '../application/users/authentication';
import type { Page } from '../common/paging';
import type { Actor } from '../domain/users/actor';

interface BareCall {
  app: Application;
  query: unknown;
  body: unknown;
}

export interface AnonymousCall extends BareCall {
  visitor: Visitor;
}

export interface Call<Id> extends BareCall {
  actor: Actor;
  /** Where the caller reached this server. */
  origin: string | undefined;
  /** The `{id}` in the path. */
  id: Id;
  /** The `{name}` in the path. */
  name: unknown;
  /** The body as it came, where the route `takesFile`. */
  file: Buffer;
  /** In place of `body`, where that is a JPEG. */
  picture?: { body: Readable; address: string };
}

interface Described<Id> {
  /** The OpenAPI operation id. */
  name: string;
  method: 'get' | 'post' | 'put' | 'delete';
  path: string;
  summary: string;
  description?: string;
  /** 200 unless given; 204 where there is no answer. */
  status?: number;
  id?: z.ZodType<Id>;
  // The command or query validates with these same schemas, whichever edge calls it.
  query?: z.ZodObject;
  body?: z.ZodType;
  acceptsForm?: boolean;
  bodyIsOptional?: boolean;
  /** A JPEG is the body, or may be where there is a `body` schema too. */
  takesPicture?: boolean;
  /** A text file is the body, in whatever charset it was saved. */
  takesFile?: boolean;
}

type Handled<Id, Answer> =
  | { anonymous?: false; handle(call: Call<Id>): Promise<Answer> }
  | { anonymous: true; handle(call: AnonymousCall): Promise<Answer> };

/** One route. The router and the OpenAPI document are both made from these. */
export type Operation = Described<unknown> &
  Handled<unknown, unknown> & { answer?: z.ZodType; paged?: boolean; sends?: MediaType };

export function operation<Id, Answer = void>(
  definition: Described<Id> & Handled<Id, NoInfer<Answer>> & { answer?: z.ZodType<Answer> },
): Operation {
  return definition;
}

/** Answers with a plain array, and a `Link` header when there is more. */
export function listOperation<Item>(
  definition: Described<never> & Handled<never, Page<NoInfer<Item>>> & { answer: z.ZodType<Item> },
): Operation {
  return { ...definition, paged: true };
}

export type MediaType = 'image/jpeg' | 'audio/wav' | 'application/octet-stream' | 'text/csv';

/** A file that is made as it is sent. */
export interface Streamed {
  body: Readable;
  filename: string;
}

/** Answers with a file. */
export function fileOperation<Id>(
  sends: MediaType,
  definition: Described<Id> & Handled<Id, Download | Streamed>,
): Operation {
  return { ...definition, sends };
}
