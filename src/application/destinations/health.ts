import { z } from 'zod';
import { deliveryTags, jobsModel } from '../../../projections/folds/jobs';
import { isDown, minuteOf, MINUTES_KEPT, trafficModel } from '../../../projections/folds/traffic';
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
      .meta({ description: 'Like the next two, it counts pictures by their current jobs.' }),
    failed: z.int(),
    held: z.int(),
    down: z.boolean().meta({ description: 'Pictures wait, as the server cannot be used.' }),
    last_cause: z.enum(CAUSES).nullable(),
    last_error: z.string().nullable(),
    last_error_at: z.iso.datetime().nullable(),
    last_delivered_at: z.iso.datetime().nullable(),
    minutes: z.array(minuteSchema).meta({ description: 'The last hour, oldest first.' }),
  })
  .meta({ id: 'DestinationHealth' });

export type HealthView = z.infer<typeof healthSchema>;

export async function healthOf(
  readModels: ReadModels,
  id: number,
  at: string,
): Promise<HealthView> {
  const count = (state: 'waiting' | 'failed' | 'held'): Promise<number> =>
    readModels.count(jobsModel, { tags: [deliveryTags(state, id), ['latest']] });
  const [waiting, failed, held, [traffic]] = await Promise.all([
    count('waiting'),
    count('failed'),
    count('held'),
    readModels.get(trafficModel, [id]),
  ]);
  const minutes = Array.from({ length: MINUTES_KEPT }, (_, index) => {
    const minute = minuteOf(at) - MINUTES_KEPT + 1 + index;
    const busy = traffic?.minutes.find((each) => each.minute === minute);
    return {
      at: new Date(minute * 60_000).toISOString(),
      delivered: busy?.delivered ?? 0,
      mean_delay_ms: busy ? Math.round(busy.totalDelayMs / busy.delivered) : null,
    };
  });
  return {
    waiting,
    failed,
    held,
    down: waiting > 0 && isDown(traffic, at),
    last_cause: traffic?.lastError?.cause ?? null,
    last_error: traffic?.lastError?.message ?? null,
    last_error_at: traffic?.lastError?.at ?? null,
    last_delivered_at: traffic?.lastDeliveredAt ?? null,
    minutes,
  };
}
