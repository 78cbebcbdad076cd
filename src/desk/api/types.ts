import type { z } from 'zod';
import type { JobView } from '../../domain/jobs/schemas';
import type { inspectionSchema } from '../../domain/fields/views';

export type { ServerView as ServerInfo } from '../../application/server-description';
export type { AlertCause, ChannelType } from '../../domain/alerts/events';
export type {
  ChannelTestView as ChannelTest,
  ChannelView as Channel,
} from '../../domain/alerts/schemas';
export type { BundleView as Bundle } from '../../domain/bundles/schemas';
export type { Cause } from '../../domain/deliveries/causes';
export type { HealthView as Health } from '../../application/destinations/health';
export type {
  DestinationTestView as TestResult,
  DestinationView as Destination,
  RemoteView as Remote,
} from '../../domain/destinations/schemas';
export type {
  DistributionView as Distribution,
  JobEventView as JobEvent,
} from '../../domain/jobs/schemas';
export type { FieldView as MetadataField } from '../../domain/fields/views';
export type {
  HolderView as Holder,
  PictureDestinationView as PictureDestination,
  PictureView as Picture,
  WithdrawalResult,
} from '../../domain/pictures/schemas';
export type { Forecast, PreviewView as Preview } from '../../domain/previews/schemas';
export type { RecipientView as Recipient } from '../../domain/recipients/schemas';
export type { DeliveryTotals, DeliveryView as Delivery } from '../../domain/reports/schemas';
export type { Comparison, Condition, RulesDocument, Transform } from '../../domain/rules/schema';
export type {
  PhotographerView as Photographer,
  ProblemView as SummaryProblem,
  SummaryView as Summary,
} from '../../domain/summary/schemas';
export type { UploadView as Upload } from '../../domain/uploads/schemas';
export type {
  CreatedUserView as CreatedUser,
  TokenView as Token,
  UserView as User,
} from '../../domain/users/schemas';

/** Only GraphQL counts the versions of a job's picture. */
export type Job = Omit<JobView, 'sha256'> & { versions?: number };
export type Inspection = z.infer<typeof inspectionSchema>;
