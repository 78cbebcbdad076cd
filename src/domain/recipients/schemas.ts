import { z } from 'zod';
import { displayName, idSchema } from '../../common/inputs';
import { closedObject } from '../../common/schema';
import { connectionKeys, connectionViewSchema } from '../destinations/schemas';

const own = {
  name: displayName,
  owner_id: idSchema.meta({ description: 'Only they and admins see or use it.' }),
};

export const recipientChangesSchema = closedObject({ ...own, ...connectionKeys })
  .partial()
  .meta({ id: 'RecipientChanges', example: { password: 'the-new-password' } });

export const newRecipientSchema = closedObject({
  ...recipientChangesSchema.shape,
  from_destination_id: idSchema
    .optional()
    .meta({ description: "Takes this destination's login, and links the destination to it." }),
}).meta({
  id: 'NewRecipient',
  description: 'Needs a `from_destination_id`, or else `name`, `host` and `username`.',
  example: {
    name: 'Wire agency',
    host: 'ftp.example.com',
    username: 'your-username',
    password: 'your-password',
  },
});

export const recipientSchema = z
  .object({
    id: z.int(),
    ...own,
    ...connectionViewSchema.shape,
    created_at: z.iso.datetime(),
    updated_at: z.iso.datetime(),
  })
  .meta({ id: 'Recipient' });

export type RecipientChanges = z.infer<typeof recipientChangesSchema>;
export type RecipientView = z.infer<typeof recipientSchema>;
