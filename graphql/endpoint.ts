import type { Router } from 'express';
import type { Logger } from 'pino';
import type { Application } from '../src/application/application';
import { httpHandler } from './http';
import { createSchema } from './schema';
import { socketServer, type SocketServer } from './websocket';

export interface GraphqlOptions {
  app: Application;
  log: Logger;
  maxBodyBytes: number;
}

export interface Endpoint {
  http: Router;
  sockets: SocketServer;
}

export async function openEndpoint(options: GraphqlOptions): Promise<Endpoint> {
  const schema = createSchema();
  return { http: await httpHandler(schema, options), sockets: socketServer(schema, options) };
}
