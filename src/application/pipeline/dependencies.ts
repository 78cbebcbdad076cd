import type { Logger } from 'pino';
import type { Courier } from '../../delivery/types';
import type { MetadataEngine } from '../../domain/fields/types';
import type { Originals } from '../../files/originals';
import type { Captioner } from '../captions/captioner';
import type { CodeStore } from '../captions/code-store';
import type { Endpoints } from '../destinations/endpoints';
import type { LogFeed } from '../log/feed';
import type { JobLog } from '../log/job-log';
import type { Streams } from '../log/streams';
import type { UnfinishedJobs } from '../log/unfinished-jobs';
import type { PictureLog } from '../pictures/picture-log';
import type { JobRunner } from '../ports';
import type { Copies } from './copies';
import type { DeliveryDemand } from './demand';
import type { Servers } from './servers';

export interface PipelineDependencies {
  jobs: JobLog;
  pictures: PictureLog;
  streams: Streams;
  originals: Originals;
  captioner: Captioner;
  codes: CodeStore;
  copies: Copies;
  engine: MetadataEngine;
  courier: Courier;
  endpoints: Endpoints;
  feed: LogFeed;
  unfinished: UnfinishedJobs;
  servers: Servers;
  demand: DeliveryDemand;
  workflows: JobRunner;
  log: Logger;
}
