import type { Operation } from '../operation';
import { authOperations } from './auth';
import { bundleOperations } from './bundles';
import { captionOperations } from './captions';
import { destinationOperations } from './destinations';
import { jobOperations } from './jobs';
import { metadataOperations } from './metadata';
import { summaryOperations } from './summary';
import { uploadOperations } from './uploads';
import { userOperations } from './users';

/** By the heading that they stand under in the API docs. */
export const OPERATIONS: Record<string, Operation[]> = {
  Authentication: authOperations,
  Bundles: bundleOperations,
  Captions: captionOperations,
  Destinations: destinationOperations,
  Jobs: jobOperations,
  'Metadata and preview': metadataOperations,
  Summary: summaryOperations,
  Uploads: uploadOperations,
  Users: userOperations,
};
