import {
  arrivalIdOf,
  arrivalsModel,
  orderOfArrival,
  type FirstArrival,
} from '../../../projections/folds/arrivals';
import {
  destinationRecordsModel,
  recipientAt,
} from '../../../projections/folds/destination-records';
import { jobsModel } from '../../../projections/folds/jobs';
import type { ReadModels } from '../../../projections/read-models';
import type { Job } from '../../domain/jobs/job';
import { pictureIdOf } from '../../domain/pictures/image';
import { arrivalsAt } from '../../domain/pictures/picture';
import type { DeliveryView } from '../../domain/reports/schemas';

export interface Row {
  view: DeliveryView;
  userId: number;
  /** Its place in the list. */
  order: string;
}

/** A row for each of these that is its picture's first arrival at that destination. */
export async function rowsOf(readModels: ReadModels, arrivals: FirstArrival[]): Promise<Row[]> {
  const distinct = <Id>(ids: Id[]) => [...new Set(ids)];
  const [own, records] = await Promise.all([
    readModels.get(jobsModel, distinct(arrivals.map(({ jobId }) => jobId))),
    readModels.get(
      destinationRecordsModel,
      distinct(arrivals.map(({ destinationId }) => destinationId)),
    ),
  ]);
  const pictureIds = new Map(own.map((job) => [job.id, pictureIdOf(job)]));
  const tags = [distinct([...pictureIds.values()]).map((id) => `picture:${id}`)];
  const pictures = new Map<string, Job[]>();
  for (const job of await readModels.all(jobsModel, { tags })) {
    const id = pictureIds.get(job.id) ?? pictureIdOf(job);
    pictures.set(id, [...(pictures.get(id) ?? []), job]);
  }
  const candidates = arrivals.map((arrival) => {
    const pictureId = pictureIds.get(arrival.jobId) ?? '';
    const all = arrivalsAt(pictures.get(pictureId) ?? [], arrival.destinationId);
    const others = all
      .filter(({ job }) => job.id !== arrival.jobId)
      .map(({ job }) => arrivalIdOf({ ...arrival, jobId: job.id }));
    return { arrival, pictureId, last: all.at(-1), others };
  });
  const otherArrivals = await readModels.get(
    arrivalsModel,
    distinct(candidates.flatMap(({ others }) => others)),
  );
  const orders = new Map(otherArrivals.map((each) => [arrivalIdOf(each), orderOfArrival(each)]));

  return candidates.flatMap(({ arrival, pictureId, last, others }) => {
    const order = orderOfArrival(arrival);
    if (!last || others.some((id) => (orders.get(id) ?? order) < order)) return [];
    const { job, distribution } = last;
    const record = records.find(({ id }) => id === arrival.destinationId);
    const view = {
      job_id: job.id,
      picture_id: pictureId,
      filename: job.filename,
      remote_path: last.remotePath,
      bundle_id: job.bundleId,
      destination_id: arrival.destinationId,
      destination_name: record?.name ?? distribution.destinationName,
      recipient_id: record ? recipientAt(record, last.at) : null,
      uploader: job.uploader,
      caption: job.reading?.metadata.caption?.toString() ?? null,
      delivered_at: arrival.at,
      withdrawn: job.withdrawn,
    };
    return { view, userId: job.userId, order };
  });
}
