import { z } from 'zod';
import { idSchema, oneLine } from '../../common/inputs';
import { closedObject } from '../../common/schema';

const name = oneLine(z.string().trim().min(1).max(100));
export const passwordSchema = oneLine(z.string().min(1).max(1024));

const settings = {
  username: name,
  password: passwordSchema.meta({
    description: 'The desk password, also for the API. Never returned.',
  }),
  is_admin: z.boolean(),
  ftp_username: name.meta({ description: 'The user name with `_ftp` after it, unless given.' }),
  ftp_password: passwordSchema.meta({ description: 'Generated, and returned once, unless given.' }),
  default_bundle_id: idSchema
    .nullable()
    .meta({ description: 'Takes pictures uploaded outside any bundle folder.' }),
};

export const userChangesSchema = closedObject(settings)
  .partial()
  .meta({ id: 'UserChanges', example: { ftp_password: 'a-new-ftp-password' } });

export const newUserSchema = closedObject({
  ...userChangesSchema.shape,
  username: settings.username,
  password: settings.password,
}).meta({ id: 'NewUser', example: { username: 'pitchside', password: 'a-long-password' } });

export const userSchema = z
  .object({
    id: z.int(),
    username: z.string(),
    is_admin: z.boolean(),
    ftp_username: z.string(),
    default_bundle_id: z.int().nullable(),
  })
  .meta({ id: 'User' });

export const createdUserSchema = userSchema
  .extend({
    ftp_password: z.string().optional().meta({ description: 'Only when it was generated.' }),
  })
  .meta({ id: 'CreatedUser' });

// Not closed: OAuth 2 clients add grant_type and scope.
export const loginSchema = z
  .object({ username: z.string().max(1024), password: z.string().max(1024) })
  .meta({ id: 'Login', example: { username: 'admin', password: '' } });

export const tokenSchema = z
  .object({ access_token: z.string(), token_type: z.literal('bearer'), expires_in: z.int() })
  .meta({ id: 'Token' });

export type UserView = z.infer<typeof userSchema>;
export type CreatedUserView = z.infer<typeof createdUserSchema>;
export type TokenView = z.infer<typeof tokenSchema>;
