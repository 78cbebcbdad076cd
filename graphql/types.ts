import { Float, ID } from 'type-graphql';
import { pageSchema } from '../src/common/paging';
import { serverSchema } from '../src/application/server-description';
import { healthSchema, minuteSchema } from '../src/application/destinations/health';
import { bundleChangesSchema, bundleSchema, newBundleSchema } from '../src/domain/bundles/schemas';
import {
  destinationChangesSchema,
  destinationFilterSchema,
  destinationRetrySchema,
  destinationSchema,
  newDestinationSchema,
  testResultSchema,
} from '../src/domain/destinations/schemas';
import {
  distributionSchema,
  jobEventSchema,
  jobFilterSchema,
  jobSchema,
  retrySchema,
} from '../src/domain/jobs/schemas';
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

export const Destination = objectType('Destination', destinationSchema);
export const DestinationFilter = argsType(destinationFilterSchema);
export const NewDestination = inputType('NewDestination', newDestinationSchema);
export const DestinationChanges = inputType('DestinationChanges', destinationChangesSchema);
export const DestinationRetry = objectType('DestinationRetry', destinationRetrySchema);
export const DestinationHealth = objectType('DestinationHealth', healthSchema, {
  minutes: objectType('Minute', minuteSchema),
});
export const DestinationTest = objectType('DestinationTest', testResultSchema);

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
  // Int ends at 2 GB, and the upload limit can be set higher.
  size: Float,
  status: JobStatus,
  distributions: Distribution,
});
export const JobEvent = objectType('JobEvent', jobEventSchema);
export const RetryArgs = argsType(retrySchema);
export const JobFilter = argsType(jobFilterSchema, { status: JobStatus });
export const BundleJobFilter = argsType(jobFilterSchema.omit({ bundle_id: true }), {
  status: JobStatus,
});

export const Server = objectType('Server', serverSchema);

export const MetadataField = objectType('MetadataField', fieldSchema);
export const Inspection = objectType('Inspection', inspectionSchema, {
  tags: objectType('Tag', tagSchema),
  findings: objectType('Finding', findingSchema),
});

const Reason = objectType('Reason', reasonSchema);
export const PreviewRequest = inputType('PreviewRequest', previewRequestSchema, { job_id: ID });
export const Preview = objectType('Preview', previewSchema, {
  destinations: objectType('Forecast', forecastSchema, {
    matched_by: Reason,
    not_matched_by: Reason,
    changes: objectType('FieldChange', changeSchema),
  }),
});
