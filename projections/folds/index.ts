import type { AnyProjection } from '../projection';
import { bundlesModel } from './bundles';
import { destinationsModel } from './destinations';
import { jobsModel } from './jobs';
import { trafficModel } from './traffic';
import { uploadsModel } from './uploads';
import { usersModel } from './users';

export const PROJECTIONS: AnyProjection[] = [
  usersModel,
  bundlesModel,
  destinationsModel,
  jobsModel,
  trafficModel,
  uploadsModel,
];
