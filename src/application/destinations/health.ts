import { z } from 'zod';
import { destinationsModel } from '../../../projections/folds/destinations';
import { deliveryTags, jobsModel } from '../../../projections/folds/jobs';
import {
  isDown,
  minuteOf,
  MINUTES_KEPT,
  together,
  trafficModel,
} from '../../../projections/folds/traffic';
import type { ReadModels } from '../../../projections/read-models';
import { CAUSES } from '../../domain/deliveries/causes';

export const minuteSchema = z
  .object({
    at: z.iso.datetime(),
    delivered: z.int(),
    mean_delay_ms: z.number().nullable().meta({ description: 'From upload to arrival.' }),
  })
  .meta({ id: 'Minute' });

export const healthSchema = z
  .object({
    waiting: z
      .int()
      .meta({ description: 'Like the next three, it counts pictures by their current jobs.' }),
    failed: z.int(),
    held: z.int(),
    scheduled: z.int(),
    down: z.boolean().meta({ description: 'Pictures wait, as the server cannot be used.' }),
    last_cause: z.enum(CAUSES).nullable(),
    last_error: z.string().nullable(),
    last_error_at: z.iso.datetime().nullable(),
    last_delivered_at: z.iso.datetime().nullable(),
    minutes: z.array(minuteSchema).meta({ description: 'The last hour, oldest first.' }),
  })
  .meta({ id: 'DestinationHealth' });

export type HealthView = z.infer<typeof healthSchema>;

/** Of these destinations together. Any of `sharing` may have been the one to find their server down. */
export async function healthOf(
  readModels: ReadModels,
  ids: number[],
  at: string,
  sharing = ids,
): Promise<HealthView> {
  const count = (state: 'waiting' | 'failed' | 'held' | 'scheduled'): Promise<number> =>
    readModels.count(jobsModel, {
      tags: [ids.flatMap((id) => deliveryTags(state, id)), ['latest']],
    });
  const [waiting, failed, held, scheduled, shared] = await Promise.all([
    count('waiting'),
    count('failed'),
    count('held'),
    count('scheduled'),
    readModels.get(trafficModel, sharing),
  ]);
  const traffic = shared.filter(({ destinationId }) => ids.includes(destinationId));
  const minutes = Array.from({ length: MINUTES_KEPT }, (_, index) => {
    const minute = minuteOf(at) - MINUTES_KEPT + 1 + index;
    const busy = traffic.flatMap((each) => each.minutes).filter((each) => each.minute === minute);
    const delivered = busy.reduce((sum, each) => sum + each.delivered, 0);
    const delayMs = busy.reduce((sum, each) => sum + each.totalDelayMs, 0);
    return {
      at: new Date(minute * 60_000).toISOString(),
      delivered,
      mean_delay_ms: delivered > 0 ? Math.round(delayMs / delivered) : null,
    };
  });
  const down = waiting > 0 && isDown(together(shared), at);
  const { lastError } = together(down ? shared : traffic);
  return {
    waiting,
    failed,
    held,
    scheduled,
    down,
    last_cause: lastError?.cause ?? null,
    last_error: lastError?.message ?? null,
    last_error_at: lastError?.at ?? null,
    last_delivered_at: together(traffic).lastDeliveredAt,
    minutes,
  };
}

export async function destinationsOn(
  readModels: ReadModels,
  recipientId: number,
): Promise<number[]> {
  const ids = await readModels.ids(destinationsModel, { tags: [[`recipient:${recipientId}`]] });
  return ids.map(Number);
}
