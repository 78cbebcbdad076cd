import { z } from 'zod';
import { idSchema, mailAddresses, oneLine } from '../../common/inputs';
import { closedObject } from '../../common/schema';
import { ALERT_CAUSES, CHANNEL_TYPES } from './events';

const settings = {
  type: z.enum(CHANNEL_TYPES),
  url: oneLine(z.string().trim().max(2000)).nullable().meta({
    description: 'For all types but `mail`. Stored sealed; it reads back as its host alone.',
  }),
  to: mailAddresses.nullable().meta({ description: 'For `mail`: addresses, separated by commas.' }),
  secret: oneLine(z.string().trim().max(1000)).nullable().meta({
    description:
      "A webhook's `whsec_` secret, which is made if none is given, or ntfy's access token. Stored sealed.",
  }),
  bundle_id: idSchema.nullable().meta({ description: 'All that you may read, unless given.' }),
  causes: z.array(z.enum(ALERT_CAUSES)).min(1).max(100).meta({
    description:
      'All but `picture_delivered`, unless given. That is for webhooks, and `disk_low` for admins.',
  }),
};

export const channelChangesSchema = closedObject(settings)
  .partial()
  .meta({ id: 'AlertChannelChanges', example: { causes: ['destination_down', 'recovered'] } });

export const newChannelSchema = closedObject({
  ...channelChangesSchema.shape,
  type: settings.type,
}).meta({
  id: 'NewAlertChannel',
  example: { type: 'ntfy', url: 'https://ntfy.example.com/your-topic' },
});

export const channelSchema = z
  .object({
    id: z.int(),
    ...settings,
    to: z.string().nullable(),
    secret: z
      .string()
      .optional()
      .meta({ description: 'Only in the answer that made it. Copy it now.' }),
    has_secret: z.boolean(),
    last_sent_at: z.iso.datetime().nullable(),
    last_error: z
      .string()
      .nullable()
      .meta({ description: 'Why the last alert could not be sent.' }),
    created_at: z.iso.datetime(),
    updated_at: z.iso.datetime(),
  })
  .meta({ id: 'AlertChannel' });

export const channelTestSchema = z
  .object({ success: z.boolean(), message: z.string() })
  .meta({ id: 'AlertChannelTest' });

export type ChannelChanges = z.infer<typeof channelChangesSchema>;
export type ChannelView = z.infer<typeof channelSchema>;
export type ChannelTestView = z.infer<typeof channelTestSchema>;
