import type { RemoteView } from '../domain/destinations/schemas';
import type { Actor } from '../domain/users/actor';
import type { AlertChannels } from './alerts/channels';
import type { BundleCommands } from './bundles/commands';
import type { BundleCopies } from './bundles/copies';
import type { BundleQueries } from './bundles/queries';
import type { CaptionFiles } from './captions/caption-files';
import type { EditCommands } from './captions/edit-commands';
import type { DestinationCommands } from './destinations/commands';
import type { DestinationQueries } from './destinations/queries';
import type { GalleryQueries } from './galleries/queries';
import type { BacklogRetries } from './jobs/backlog-retries';
import type { JobCommands } from './jobs/commands';
import type { JobDetails } from './jobs/details';
import type { JobQueries } from './jobs/queries';
import type { JobUpdates } from './jobs/updates';
import type { Previews } from './previews/previews';
import type { RecipientCommands } from './recipients/commands';
import type { RecipientQueries } from './recipients/queries';
import type { ReportQueries } from './reports/queries';
import type { ServerView } from './server-description';
import type { SummaryCommands } from './summary/commands';
import type { SummaryQueries } from './summary/queries';
import type { UploadCommands } from './uploads/commands';
import type { Intake } from './uploads/intake';
import type { UploadQueries } from './uploads/queries';
import type { Authentication } from './users/authentication';
import type { UserCommands } from './users/commands';
import type { UserQueries } from './users/queries';

/** The one application layer: every edge calls these, and access is checked inside them. */
export interface Application {
  authentication: Authentication;
  intake: Intake;
  jobUpdates: JobUpdates;
  captionFiles: CaptionFiles;
  alertChannels: AlertChannels;
  commands: {
    users: UserCommands;
    bundles: BundleCommands;
    copies: BundleCopies;
    destinations: DestinationCommands;
    recipients: RecipientCommands;
    backlogs: BacklogRetries;
    jobs: JobCommands;
    edits: EditCommands;
    summary: SummaryCommands;
    uploads: UploadCommands;
  };
  queries: {
    users: UserQueries;
    bundles: BundleQueries;
    destinations: DestinationQueries;
    remotes: (actor: Actor) => Promise<RemoteView[]>;
    galleries: GalleryQueries;
    recipients: RecipientQueries;
    reports: ReportQueries;
    jobs: JobQueries;
    jobDetails: JobDetails;
    uploads: UploadQueries;
    summary: SummaryQueries;
    previews: Previews;
    server: () => ServerView;
  };
}
