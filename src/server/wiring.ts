import type { Logger } from 'pino';
import { ReadModels } from '../../projections/read-models';
import { AlertChannels } from '../application/alerts/channels';
import { Messenger } from '../application/alerts/messenger';
import type { Application } from '../application/application';
import { BundleCommands } from '../application/bundles/commands';
import { BundleCopies } from '../application/bundles/copies';
import { BundleQueries } from '../application/bundles/queries';
import { CaptionFiles } from '../application/captions/caption-files';
import { Captioner } from '../application/captions/captioner';
import { CodeStore } from '../application/captions/code-store';
import { EditCommands } from '../application/captions/edit-commands';
import { DestinationCommands } from '../application/destinations/commands';
import { Connections } from '../application/destinations/connections';
import { Endpoints } from '../application/destinations/endpoints';
import { OtherDestinations } from '../application/destinations/other-settings';
import { DestinationQueries } from '../application/destinations/queries';
import { ServerDestinations } from '../application/destinations/server-settings';
import { GalleryLinks } from '../application/galleries/links';
import { GalleryQueries } from '../application/galleries/queries';
import { BacklogRetries } from '../application/jobs/backlog-retries';
import { JobCommands } from '../application/jobs/commands';
import { JobDetails } from '../application/jobs/details';
import { JobQueries } from '../application/jobs/queries';
import { JobUpdates } from '../application/jobs/updates';
import { BundleDirectory } from '../application/log/bundle-directory';
import { LogFeed } from '../application/log/feed';
import { JobLog } from '../application/log/job-log';
import { openStreams, type Streams } from '../application/log/streams';
import { UnfinishedJobs } from '../application/log/unfinished-jobs';
import { PictureLog } from '../application/pictures/picture-log';
import { Embargoes } from '../application/pipeline/embargoes';
import type { JobRunner } from '../application/ports';
import { Previews } from '../application/previews/previews';
import { attachMemos } from '../application/reactions/attach-memos';
import { cancelForDeletedDestination } from '../application/reactions/cancel-for-deleted-destination';
import { followRecipients } from '../application/reactions/follow-recipients';
import { handOverBundles } from '../application/reactions/hand-over-bundles';
import { moveEmbargoes } from '../application/reactions/move-embargoes';
import { Reactions } from '../application/reactions/reactions';
import { settlePictures } from '../application/reactions/settle-pictures';
import { RecipientCommands } from '../application/recipients/commands';
import { RecipientLinks } from '../application/recipients/links';
import { RecipientQueries } from '../application/recipients/queries';
import { ReportQueries } from '../application/reports/queries';
import { SummaryCommands } from '../application/summary/commands';
import { SummaryQueries } from '../application/summary/queries';
import { UploadCommands } from '../application/uploads/commands';
import { HttpBodies } from '../application/uploads/http-bodies';
import { IncomingPictures } from '../application/uploads/incoming';
import { KeptFiles } from '../application/uploads/kept-files';
import { UploadNotes } from '../application/uploads/notes';
import { Intake } from '../application/uploads/intake';
import { UploadQueries } from '../application/uploads/queries';
import { Authentication } from '../application/users/authentication';
import { UserCommands } from '../application/users/commands';
import { UserQueries } from '../application/users/queries';
import type { Courier } from '../delivery/types';
import type { MetadataEngine } from '../domain/fields/types';
import { Bookmarks } from '../files/bookmarks';
import { Memos } from '../files/memos';
import { Originals } from '../files/originals';
import { OtherFiles } from '../files/other-files';
import type { Staging } from '../files/staging/staging';
import { Thumbnails } from '../files/thumbnails/thumbnails';
import { Vault } from '../secrets/vault';
import { describeServer, publicUrlOf } from './description';
import { createSenders, type Senders } from './senders';
import type { Settings } from './settings';
import type { Stores } from './stores';
import type { Timings } from './timings';

/** What the application stands on. */
export interface Infrastructure {
  settings: Settings;
  timings: Timings;
  log: Logger;
  stores: Stores;
  rootKey: string;
  courier: Courier;
  engine: MetadataEngine;
  staging: Staging;
  workflows: JobRunner;
}

/** The parts that the application and the workers share. They check no access. */
export interface Core extends Infrastructure, Senders {
  streams: Streams;
  /** These three follow the log, once they are run. */
  feed: LogFeed;
  unfinished: UnfinishedJobs;
  reactions: Reactions;
  directory: BundleDirectory;
  readModels: ReadModels;
  jobs: JobLog;
  pictures: PictureLog;
  originals: Originals;
  memos: Memos;
  codes: CodeStore;
  captioner: Captioner;
  otherFiles: OtherFiles;
  keptFiles: KeptFiles;
  incoming: IncomingPictures;
  thumbnails: Thumbnails;
  vault: Vault;
  endpoints: Endpoints;
  connections: Connections;
  links: RecipientLinks;
  bookmarks: Bookmarks;
  galleryLinks: GalleryLinks;
  embargoes: Embargoes;
  messenger: Messenger;
}

export function createCore(infrastructure: Infrastructure): Core {
  const { stores, settings, timings, rootKey, log } = infrastructure;
  const streams = openStreams(stores.events);
  const jobs = new JobLog(streams.jobs);
  const pictures = new PictureLog({ ...infrastructure, streams, jobs });
  const feed = new LogFeed(stores.events, log);
  // First, so that the other listeners read afresh after a gap.
  feed.listen({ onGap: () => streams.forget() });
  const directory = new BundleDirectory(streams, feed);
  const following = { stores, log, bookmarks: new Bookmarks(settings.DATA_DIR) };
  const unfinished = new UnfinishedJobs({ ...following, streams });
  const readModels = new ReadModels(stores.events, stores.documents, timings.readModelWaitMs);
  const originals = new Originals(settings.DATA_DIR);
  const codes = new CodeStore(streams);
  const vault = new Vault(rootKey);
  const endpoints = new Endpoints(streams, vault, settings.ALLOW_PRIVATE_DESTINATIONS);
  const senders = createSenders(infrastructure);
  const embargoes = new Embargoes({ streams, pictures });
  const connections = new Connections({ ...senders, vault, endpoints });
  const links = new RecipientLinks({ streams, directory, connections });
  const reactions = new Reactions(following)
    .add(cancelForDeletedDestination({ directory, unfinished, jobs }))
    .add(settlePictures({ streams, pictures }))
    .add(attachMemos({ readModels, jobs }))
    .add(followRecipients(links))
    .add(moveEmbargoes({ unfinished, jobs, embargoes }))
    .add(handOverBundles({ directory, streams }));
  const publicUrl = (savedAtUrl: string | null): string => publicUrlOf(settings, savedAtUrl);
  const otherFiles = new OtherFiles(settings.DATA_DIR);
  return {
    ...infrastructure,
    streams,
    feed,
    unfinished,
    reactions,
    directory,
    readModels,
    jobs,
    pictures,
    originals,
    memos: new Memos(settings.DATA_DIR),
    codes,
    captioner: new Captioner({ ...infrastructure, originals, codes }),
    otherFiles,
    keptFiles: new KeptFiles({ otherFiles, streams, log }),
    incoming: new IncomingPictures({ streams, log }),
    thumbnails: new Thumbnails(settings.DATA_DIR),
    vault,
    endpoints,
    connections,
    links,
    bookmarks: following.bookmarks,
    ...senders,
    embargoes,
    galleryLinks: new GalleryLinks(rootKey, publicUrl),
    messenger: new Messenger({ ...senders, vault, endpoints, publicUrl }),
  };
}

export function createApplication(core: Core): Application {
  const { settings, streams, readModels, workflows, reactions } = core;
  const authentication = new Authentication(streams, core.rootKey);
  const bundles = new BundleQueries(readModels);
  const destinations = new DestinationQueries(readModels, bundles, core.galleryLinks);
  const jobs = new JobQueries(readModels, bundles, (jobId) => workflows.urlOf(jobId));
  const ruleLimits = {
    filters: settings.MAX_FILTERS,
    nesting: settings.MAX_NESTING,
    patternLength: settings.MAX_PATTERN_LENGTH,
  };
  const jobDetails = new JobDetails(
    jobs,
    streams,
    core.originals,
    core.engine,
    core.thumbnails,
    core.pictures,
    core.memos,
  );
  const uploads = new UploadQueries(readModels, bundles, core.otherFiles, streams.dismissals);
  const intake = new Intake({ ...core, authentication, notes: new UploadNotes(core) });
  const recipients = new RecipientQueries(readModels);
  const others = new OtherDestinations(core);
  const backlogs = new BacklogRetries(core);
  const bodies = new HttpBodies(core.staging);
  return {
    authentication,
    intake,
    jobUpdates: new JobUpdates(core.stores.events, jobs, bundles),
    captionFiles: new CaptionFiles(core),
    alertChannels: new AlertChannels(core),
    commands: {
      users: new UserCommands(streams, reactions),
      bundles: new BundleCommands(streams, ruleLimits, reactions),
      copies: new BundleCopies(core),
      recipients: new RecipientCommands({ ...core, backlogs }),
      backlogs,
      destinations: new DestinationCommands({
        ...core,
        ruleLimits,
        others,
        servers: new ServerDestinations(core),
      }),
      uploads: new UploadCommands({ ...core, intake, bodies }),
      jobs: new JobCommands(core),
      edits: new EditCommands(core),
      summary: new SummaryCommands({ ...core, uploads }),
    },
    queries: {
      users: new UserQueries(readModels),
      bundles,
      destinations,
      remotes: (actor) => others.remotes(actor),
      galleries: new GalleryQueries(core),
      recipients,
      reports: new ReportQueries(readModels, bundles, recipients),
      jobs,
      uploads,
      summary: new SummaryQueries(readModels, bundles, uploads),
      jobDetails,
      server: () => describeServer(settings),
      previews: new Previews({ ...core, jobDetails, bodies, ruleLimits }),
    },
  };
}
