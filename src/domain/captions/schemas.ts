import { z } from 'zod';
import { oneLine } from '../../common/inputs';
import { closedObject } from '../../common/schema';
import { transformSchema } from '../rules/schema';

const text = z.union([z.string().max(100_000), z.number()]);

export const givenFieldsSchema = z
  .record(z.string(), z.union([text, z.array(text).max(1000), z.null()]))
  .meta({
    description: 'By field or tag address. Null removes one. Codes and variables are expanded.',
  });
export type GivenFields = z.infer<typeof givenFieldsSchema>;

export const editSchema = closedObject({
  fields: givenFieldsSchema,
  release: z.boolean().optional().meta({ description: 'Also takes the picture out of review.' }),
}).meta({
  id: 'Edit',
  example: { fields: { caption: '=h10= scores', persons_shown: ['=h10='] }, release: true },
});

export const codeFileNameSchema = oneLine(z.string().trim().min(1).max(200));

export const codeFileSchema = z
  .object({
    name: z.string(),
    count: z.int().meta({ description: 'Its different codes.' }),
    warnings: z.array(z.string()),
    saved_at: z.iso.datetime(),
  })
  .meta({ id: 'CodeFile' });

export const codeSchema = z
  .object({ code: z.string(), replacements: z.array(z.string()) })
  .meta({ id: 'Code' });

export const codeFileContentSchema = z
  .object({
    ...codeFileSchema.shape,
    codes: z
      .array(codeSchema)
      .meta({ description: 'A code that the file gives differently is there for each.' }),
  })
  .meta({ id: 'CodeFileContent' });

export const templateSchema = z
  .object({
    arrival_transforms: z
      .array(transformSchema)
      .meta({ description: 'For a rules document of version 2.' }),
    warnings: z.array(z.string()),
  })
  .meta({ id: 'Template' });

export type CodeFileView = z.infer<typeof codeFileSchema>;
export type CodeFileContent = z.infer<typeof codeFileContentSchema>;
export type TemplateView = z.infer<typeof templateSchema>;
