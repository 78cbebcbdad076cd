import type { Operation } from '../operation';
import { alertOperations } from './alerts';
import { authOperations } from './auth';
import { bundleOperations } from './bundles';
import { captionOperations } from './captions';
import { deliveryOperations } from './deliveries';
import { destinationOperations } from './destinations';
import { jobOperations } from './jobs';
import { metadataOperations } from './metadata';
import { recipientOperations } from './recipients';
import { summaryOperations } from './summary';
import { uploadOperations } from './uploads';
import { userOperations } from './users';

/** By the heading that they stand under in the API docs. */
export const OPERATIONS: Record<string, Operation[]> = {
  Authentication: authOperations,
  Bundles: bundleOperations,
  Captions: captionOperations,
  Destinations: destinationOperations,
  Recipients: recipientOperations,
  Jobs: jobOperations,
  'Metadata and preview': metadataOperations,
  Deliveries: deliveryOperations,
  Alerts: alertOperations,
  Summary: summaryOperations,
  Uploads: uploadOperations,
  Users: userOperations,
};
