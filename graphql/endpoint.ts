import type { Router } from 'express';
import { httpHandler } from './http';
import type { GraphqlOptions } from './options';
import { createSchema } from './schema';
import { socketServer, type SocketServer } from './websocket';

export interface Endpoint {
  http: Router;
  sockets: SocketServer;
}

export async function openEndpoint(options: GraphqlOptions): Promise<Endpoint> {
  const schema = createSchema();
  return { http: await httpHandler(schema, options), sockets: socketServer(schema, options) };
}
