import { z } from 'zod';
import { idParameter, moment } from '../../common/inputs';
import { pageSchema } from '../../common/paging';
import { closedObject } from '../../common/schema';

export const reportFilterSchema = closedObject({
  bundle_id: idParameter.optional(),
  destination_id: idParameter.optional(),
  recipient_id: idParameter.optional(),
  user_id: idParameter.optional().meta({ description: 'Who uploaded it.' }),
  since: moment('00:00:00').optional().meta({
    description: 'First arrived at or after this ISO 8601 time; UTC unless it has an offset.',
  }),
  until: moment('23:59:59.999')
    .optional()
    .meta({ description: 'First arrived at or before this time.' }),
});

export const deliveryFilterSchema = closedObject({
  ...reportFilterSchema.shape,
  ...pageSchema.shape,
});

export const csvFilterSchema = closedObject({
  ...reportFilterSchema.shape,
  separator: z.enum(['comma', 'semicolon']).optional().meta({
    description: '`comma` unless given. Excel wants `semicolon` where decimals have a comma.',
  }),
});

export const deliverySchema = z
  .object({
    job_id: z.string(),
    picture_id: z.string(),
    filename: z.string(),
    remote_path: z.string().nullable(),
    bundle_id: z.int(),
    destination_id: z.int(),
    destination_name: z.string(),
    recipient_id: z.int().nullable(),
    uploader: z.string(),
    caption: z.string().nullable(),
    delivered_at: z.iso
      .datetime()
      .meta({ description: 'Of the first arrival. The rest is of the last.' }),
    withdrawn: z.boolean(),
  })
  .meta({ id: 'Delivery' });

const counts = {
  count: z.int(),
  withdrawn: z.int().meta({ description: 'Those of them that were withdrawn.' }),
};

export const destinationTotalSchema = deliverySchema
  .pick({ bundle_id: true, destination_id: true, destination_name: true, recipient_id: true })
  .extend(counts)
  .meta({ id: 'DestinationTotal' });

export const deliveryTotalsSchema = z
  .object({ ...counts, destinations: z.array(destinationTotalSchema) })
  .meta({ id: 'DeliveryTotals' });

export type ReportFilter = z.infer<typeof reportFilterSchema>;
export type DeliveryView = z.infer<typeof deliverySchema>;
export type DeliveryTotals = z.infer<typeof deliveryTotalsSchema>;
