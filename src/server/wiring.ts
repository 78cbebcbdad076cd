import type { Logger } from 'pino';
import { ReadModels } from '../../projections/read-models';
import type { Application } from '../application/application';
import { BundleCommands } from '../application/bundles/commands';
import { BundleQueries } from '../application/bundles/queries';
import { DestinationCommands } from '../application/destinations/commands';
import { Endpoints } from '../application/destinations/endpoints';
import { DestinationQueries } from '../application/destinations/queries';
import { JobCommands } from '../application/jobs/commands';
import { JobDetails } from '../application/jobs/details';
import { JobQueries } from '../application/jobs/queries';
import { JobUpdates } from '../application/jobs/updates';
import { JobLog } from '../application/log/job-log';
import { openStreams, type Streams } from '../application/log/streams';
import { Previews } from '../application/previews/previews';
import { UploadCommands } from '../application/uploads/commands';
import { HttpBodies } from '../application/uploads/http-bodies';
import { Intake } from '../application/uploads/intake';
import { UploadQueries } from '../application/uploads/queries';
import { Authentication } from '../application/users/authentication';
import { UserCommands } from '../application/users/commands';
import { UserQueries } from '../application/users/queries';
import type { Courier } from '../delivery/types';
import type { MetadataEngine } from '../domain/fields/types';
import { Originals } from '../files/originals';
import type { Staging } from '../files/staging/staging';
import { Thumbnails } from '../files/thumbnails/thumbnails';
import { Vault } from '../secrets/vault';
import type { JobWorkflows } from '../temporal/job-workflows';
import { describeServer } from './description';
import type { Settings } from './settings';
import type { Stores } from './stores';

/** What the application stands on. */
export interface Infrastructure {
  settings: Settings;
  log: Logger;
  stores: Stores;
  rootKey: string;
  courier: Courier;
  engine: MetadataEngine;
  staging: Staging;
  workflows: JobWorkflows;
}

/** The parts that the application and the workers share. They check no access. */
export interface Core extends Infrastructure {
  streams: Streams;
  readModels: ReadModels;
  jobs: JobLog;
  originals: Originals;
  thumbnails: Thumbnails;
  vault: Vault;
  endpoints: Endpoints;
}

export function createCore(infrastructure: Infrastructure): Core {
  const { stores, settings, rootKey } = infrastructure;
  const streams = openStreams(stores.events);
  const vault = new Vault(rootKey);
  return {
    ...infrastructure,
    streams,
    readModels: new ReadModels(stores.events, stores.documents),
    jobs: new JobLog(streams.jobs),
    originals: new Originals(settings.DATA_DIR),
    thumbnails: new Thumbnails(settings.DATA_DIR),
    vault,
    endpoints: new Endpoints(streams.bundles, vault, settings.ALLOW_PRIVATE_DESTINATIONS),
  };
}

export function createApplication(core: Core): Application {
  const { settings, streams, readModels, workflows } = core;
  const authentication = new Authentication(streams, core.rootKey);
  const bundles = new BundleQueries(readModels);
  const destinations = new DestinationQueries(readModels, bundles);
  const jobs = new JobQueries(readModels, bundles, (jobId) => workflows.urlOf(jobId));
  const ruleLimits = {
    filters: settings.MAX_FILTERS,
    nesting: settings.MAX_NESTING,
    patternLength: settings.MAX_PATTERN_LENGTH,
  };
  const jobCommands = new JobCommands(core);
  const bundleCommands = new BundleCommands(streams, readModels, ruleLimits, jobCommands);
  const jobDetails = new JobDetails(jobs, streams, core.originals, core.engine, core.thumbnails);
  const intake = new Intake({ ...core, authentication, bundles });
  const bodies = new HttpBodies(core.staging);
  return {
    authentication,
    intake,
    jobUpdates: new JobUpdates(core.stores.events, jobs, bundles),
    commands: {
      users: new UserCommands(streams, bundleCommands),
      bundles: bundleCommands,
      destinations: new DestinationCommands({
        ...core,
        queries: destinations,
        jobCommands,
        ruleLimits,
      }),
      uploads: new UploadCommands({ ...core, intake, bodies }),
      jobs: jobCommands,
    },
    queries: {
      users: new UserQueries(readModels),
      bundles,
      destinations,
      jobs,
      uploads: new UploadQueries(readModels, bundles),
      jobDetails,
      server: () => describeServer(settings),
      previews: new Previews({ ...core, jobDetails, bodies, ruleLimits }),
    },
  };
}
