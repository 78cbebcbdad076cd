import type { Logger } from 'pino';
import type { Application } from '../src/application/application';

export interface GraphqlOptions {
  app: Application;
  log: Logger;
  maxBodyBytes: number;
}
