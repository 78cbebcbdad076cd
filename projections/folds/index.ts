import type { AnyProjection } from '../projection';
import { arrivalsModel } from './arrivals';
import { bundlesModel } from './bundles';
import { destinationRecordsModel } from './destination-records';
import { destinationsModel } from './destinations';
import { galleryPicturesModel } from './gallery-pictures';
import { jobsModel } from './jobs';
import { recipientsModel } from './recipients';
import { trafficModel } from './traffic';
import { uploadsModel } from './uploads';
import { usersModel } from './users';

export const PROJECTIONS: AnyProjection[] = [
  usersModel,
  bundlesModel,
  destinationsModel,
  destinationRecordsModel,
  recipientsModel,
  jobsModel,
  arrivalsModel,
  galleryPicturesModel,
  trafficModel,
  uploadsModel,
];
