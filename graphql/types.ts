import { Float, ID } from 'type-graphql';
import { pageSchema } from '../src/common/paging';
import { serverSchema } from '../src/application/server-description';
import { healthSchema, minuteSchema } from '../src/application/destinations/health';
import {
  channelChangesSchema,
  channelSchema,
  channelTestSchema,
  newChannelSchema,
} from '../src/domain/alerts/schemas';
import {
  bundleChangesSchema,
  bundleCopySchema,
  bundleFilterSchema,
  bundleSchema,
  newBundleSchema,
} from '../src/domain/bundles/schemas';
import {
  destinationChangesSchema,
  destinationFilterSchema,
  destinationRetrySchema,
  destinationSchema,
  newDestinationSchema,
  remoteSchema,
  testResultSchema,
} from '../src/domain/destinations/schemas';
import {
  cancelSchema,
  distributionSchema,
  jobEventSchema,
  jobFilterSchema,
  jobSchema,
  retrySchema,
  sendSchema,
} from '../src/domain/jobs/schemas';
import {
  arrivedCopySchema,
  holderSchema,
  pictureDestinationSchema,
  pictureSchema,
  pictureUploadSchema,
  withdrawalResultSchema,
  withdrawalSchema,
  withdrawSchema,
} from '../src/domain/pictures/schemas';
import {
  countSchema,
  dismissalSchema,
  dismissedSchema,
  photographerSchema,
  summaryFilterSchema,
  summaryProblemSchema,
  summarySchema,
} from '../src/domain/summary/schemas';
import {
  fieldSchema,
  findingSchema,
  inspectionSchema,
  tagSchema,
} from '../src/domain/fields/views';
import {
  changeSchema,
  forecastSchema,
  previewRequestSchema,
  previewSchema,
  reasonSchema,
} from '../src/domain/previews/schemas';
import {
  codeFileContentSchema,
  codeFileSchema,
  codeSchema,
  editSchema,
  templateSchema,
} from '../src/domain/captions/schemas';
import {
  newRecipientSchema,
  recipientChangesSchema,
  recipientSchema,
} from '../src/domain/recipients/schemas';
import {
  deliveryFilterSchema,
  deliverySchema,
  deliveryTotalsSchema,
  destinationTotalSchema,
  reportFilterSchema,
} from '../src/domain/reports/schemas';
import { uploadFilterSchema, uploadSchema } from '../src/domain/uploads/schemas';
import {
  createdUserSchema,
  loginSchema,
  newUserSchema,
  tokenSchema,
  userChangesSchema,
  userSchema,
} from '../src/domain/users/schemas';
import { argsType, enumType, inputType, objectType } from './derive';

export const PageArgs = argsType(pageSchema);

export const LoginArgs = argsType(loginSchema);
export const Token = objectType('Token', tokenSchema);

export const User = objectType('User', userSchema);
export const CreatedUser = objectType('CreatedUser', createdUserSchema);
export const NewUser = inputType('NewUser', newUserSchema);
export const UserChanges = inputType('UserChanges', userChangesSchema);

export const Bundle = objectType('Bundle', bundleSchema);
export const NewBundle = inputType('NewBundle', newBundleSchema);
export const BundleChanges = inputType('BundleChanges', bundleChangesSchema);
export const BundleFilter = argsType(bundleFilterSchema);
export const BundleCopyArgs = argsType(bundleCopySchema);

export const Destination = objectType('Destination', destinationSchema);
export const DestinationFilter = argsType(destinationFilterSchema);
export const NewDestination = inputType('NewDestination', newDestinationSchema);
export const DestinationChanges = inputType('DestinationChanges', destinationChangesSchema);
export const DestinationRetry = objectType('DestinationRetry', destinationRetrySchema);
export const DestinationHealth = objectType('DestinationHealth', healthSchema, {
  minutes: objectType('Minute', minuteSchema),
});
export const RcloneRemote = objectType('RcloneRemote', remoteSchema);
export const DestinationTest = objectType('DestinationTest', testResultSchema);

export const Recipient = objectType('Recipient', recipientSchema);
export const NewRecipient = inputType('NewRecipient', newRecipientSchema);
export const RecipientChanges = inputType('RecipientChanges', recipientChangesSchema);

export const Delivery = objectType('Delivery', deliverySchema, { job_id: ID, picture_id: ID });
export const DeliveryFilter = argsType(deliveryFilterSchema);
export const ReportFilter = argsType(reportFilterSchema);
export const DeliveryTotals = objectType('DeliveryTotals', deliveryTotalsSchema, {
  destinations: objectType('DestinationTotal', destinationTotalSchema),
});

export const AlertChannel = objectType('AlertChannel', channelSchema);
export const NewAlertChannel = inputType('NewAlertChannel', newChannelSchema);
export const AlertChannelChanges = inputType('AlertChannelChanges', channelChangesSchema);
export const AlertChannelTest = objectType('AlertChannelTest', channelTestSchema);

const UploadStatus = enumType('UploadStatus', uploadSchema.shape.status);

export const Upload = objectType('Upload', uploadSchema, {
  id: ID,
  job_id: ID,
  size: Float,
  status: UploadStatus,
});
export const UploadFilter = argsType(uploadFilterSchema, { status: UploadStatus });

const JobStatus = enumType('JobStatus', jobSchema.shape.status);

export const Distribution = objectType('Distribution', distributionSchema, {
  status: enumType('DistributionStatus', distributionSchema.shape.status),
});
export const Job = objectType('Job', jobSchema, {
  id: ID,
  picture_id: ID,
  replaced_by: ID,
  // Int ends at 2 GB, and the upload limit can be set higher.
  size: Float,
  status: JobStatus,
  distributions: Distribution,
});
export const JobEvent = objectType('JobEvent', jobEventSchema);
export const RetryArgs = argsType(retrySchema);
export const CancelArgs = argsType(cancelSchema);
export const SendArgs = argsType(sendSchema);
export const JobFilter = argsType(jobFilterSchema, { status: JobStatus, picture_id: ID });
export const BundleJobFilter = argsType(jobFilterSchema.omit({ bundle_id: true }), {
  status: JobStatus,
  picture_id: ID,
});

const Holder = objectType('Holder', holderSchema);
export const WithdrawArgs = argsType(withdrawSchema);
export const WithdrawalResult = objectType('WithdrawalResult', withdrawalResultSchema, {
  has_it: Holder,
});
export const Picture = objectType('Picture', pictureSchema, {
  picture_id: ID,
  current_job_id: ID,
  withdrawal: objectType('Withdrawal', withdrawalSchema),
  uploads: objectType('PictureUpload', pictureUploadSchema, { job_id: ID, status: JobStatus }),
  destinations: objectType('PictureDestination', pictureDestinationSchema, {
    has: objectType('ArrivedCopy', arrivedCopySchema, { job_id: ID }),
    delivery: Distribution,
  }),
  has_it: Holder,
});

const PictureCount = objectType('PictureCount', countSchema);
export const SummaryFilter = argsType(summaryFilterSchema);
export const Summary = objectType('Summary', summarySchema, {
  not_delivered: PictureCount,
  under_way: PictureCount,
  in_review: PictureCount,
  scheduled: PictureCount,
  problems: objectType('SummaryProblem', summaryProblemSchema),
  last_refusals: Upload,
});
export const DismissArgs = argsType(dismissalSchema);
export const Dismissed = objectType('Dismissed', dismissedSchema);
export const Photographer = objectType('Photographer', photographerSchema);

export const Server = objectType('Server', serverSchema);

export const MetadataField = objectType('MetadataField', fieldSchema);
export const Inspection = objectType('Inspection', inspectionSchema, {
  tags: objectType('Tag', tagSchema),
  findings: objectType('Finding', findingSchema),
});

const Reason = objectType('Reason', reasonSchema);
export const PreviewRequest = inputType('PreviewRequest', previewRequestSchema, { job_id: ID });
const FieldChange = objectType('FieldChange', changeSchema);
export const Preview = objectType('Preview', previewSchema, {
  arrival_changes: FieldChange,
  destinations: objectType('Forecast', forecastSchema, {
    matched_by: Reason,
    not_matched_by: Reason,
    changes: FieldChange,
  }),
});

export const EditArgs = argsType(editSchema);
export const CodeFile = objectType('CodeFile', codeFileSchema);
export const CodeFileContent = objectType('CodeFileContent', codeFileContentSchema, {
  codes: objectType('Code', codeSchema),
});
export const Template = objectType('Template', templateSchema);
