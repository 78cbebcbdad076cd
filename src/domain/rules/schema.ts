import { z } from 'zod';
import { closedObject } from '../../common/schema';

const field = z.string().min(1).meta({
  description: 'A field name, or a tag address such as `iim:2:25` or `xmp:photoshop:Source`.',
  example: 'persons_shown',
});

const destinationIds = z
  .array(z.int().min(1))
  .meta({ description: 'Destinations of this bundle.', example: [1] });

const comparisonShape = {
  field,
  operator: z.enum([
    'contains',
    'not_contains',
    'equals',
    'not_equals',
    'starts_with',
    'ends_with',
    'regex',
    'exists',
    'not_exists',
    'in',
    'gte',
    'lte',
    'max_length',
  ]),
  value: z
    .union([z.string(), z.number(), z.array(z.union([z.string(), z.number()])), z.null()])
    .optional()
    .meta({
      description:
        'Text; a pattern for `regex`; a list for `in`; a number or date for `gte` and `lte`; a number for `max_length`. `exists` and `not_exists` need none.',
      example: 'Femke Kok',
    }),
  ignore_case: z.boolean().optional().meta({ description: 'Lets `KOK` match `Kok`.' }),
  ignore_accents: z.boolean().optional().meta({ description: 'Lets `Muller` match `Müller`.' }),
};

const comparisonSchema = closedObject(comparisonShape);

export type Comparison = z.infer<typeof comparisonSchema>;
export type Condition = Comparison | { all: Condition[] } | { any: Condition[] };

function conditions(description: string): z.ZodType<Condition[]> {
  return z.array(conditionSchema).min(1).meta({ description });
}

const ALL = 'Holds when every one of these conditions does.';
const ANY = 'Holds when at least one of these conditions does.';

export const conditionSchema: z.ZodType<Condition> = z
  .union([
    comparisonSchema,
    closedObject({
      get all() {
        return conditions(ALL);
      },
    }),
    closedObject({
      get any() {
        return conditions(ANY);
      },
    }),
  ])
  .meta({ id: 'Condition', description: 'A test of one field, or a group of conditions.' });

const filterSchema = z
  .union([
    closedObject({ ...comparisonShape, destination_ids: destinationIds }),
    closedObject({ all: conditions(ALL), destination_ids: destinationIds }),
    closedObject({ any: conditions(ANY), destination_ids: destinationIds }),
  ])
  .meta({ id: 'Filter', description: 'A condition, and where a picture that meets it goes.' });

const message = z
  .string()
  .min(1)
  .max(500)
  .optional()
  .meta({ description: 'Shown as the reason when a picture is held.' });

export const requirementsSchema = z
  .array(
    z
      .union([
        closedObject({ ...comparisonShape, message }),
        closedObject({ all: conditions(ALL), message }),
        closedObject({ any: conditions(ANY), message }),
      ])
      .meta({ id: 'Requirement', description: 'A condition that the rewritten copy must meet.' }),
  )
  .max(200);

export type Requirement = Condition & { message?: string };

const ruleSchema = z
  .discriminatedUnion('type', [
    closedObject({ type: z.literal('distribute_all'), destination_ids: destinationIds }).meta({
      description: 'Sends every picture.',
    }),
    closedObject({ type: z.literal('filtered_distribute'), filters: z.array(filterSchema) }).meta({
      description: 'Sends a picture to the destinations of every filter that it meets.',
    }),
  ])
  .meta({ id: 'Rule' });

const VARIABLES = '`{field}` stands for that field of the picture.';
const text = z.string().meta({ description: VARIABLES });
const texts = z.union([z.string(), z.array(z.string())]).meta({ description: VARIABLES });
const pattern = z
  .string()
  .min(1)
  .meta({ description: "A pattern in the syntax of Python's `re`." });
const tags = z.array(z.string()).meta({
  description:
    'Tag addresses, ranges such as `iim:2:200-255`, or the groups `gps`, `serial_numbers`, `exif`, `iim` and `xmp`.',
});

/** Any of them runs only on pictures that meet its `when`. */
const transform = <Shape extends z.ZodRawShape>(shape: Shape) =>
  closedObject({ ...shape, when: conditionSchema.optional() });

export const transformSchema = z
  .discriminatedUnion('operation', [
    transform({ field, operation: z.literal('set'), value: texts }).meta({
      description: 'Replaces the whole field. A list field also takes a list.',
    }),
    transform({ field, operation: z.literal('fill'), value: texts }).meta({
      description: 'As `set`, but only for a field that is empty.',
    }),
    transform({ field, operation: z.literal('expand_codes') }).meta({
      description: "Replaces the codes in the field, from the bundle's code files.",
    }),
    transform({ field, operation: z.literal('prefix'), value: text }).meta({
      description: 'Puts text before the field, or before each item.',
    }),
    transform({ field, operation: z.literal('suffix'), value: text }).meta({
      description: 'Puts text after the field, or after each item.',
    }),
    transform({
      field,
      operation: z.literal('replace'),
      find: z.string().min(1),
      replacement: z.string(),
    }).meta({ description: 'Replaces every occurrence of literal text.' }),
    transform({
      field,
      operation: z.literal('regex_replace'),
      pattern,
      replacement: z.string().meta({ description: 'May use `\\1`, `\\g<name>` and `$1`.' }),
    }).meta({ description: 'Replaces every match of a pattern.' }),
    transform({ field, operation: z.literal('remove'), value: texts }).meta({
      description: 'Removes an exact item from a list.',
    }),
    transform({ field, operation: z.literal('remove_pattern'), pattern }).meta({
      description: 'Removes the items of a list in which a pattern is found.',
    }),
    transform({ field, operation: z.literal('add'), value: texts }).meta({
      description: 'Adds an item to a list, unless it is there.',
    }),
    transform({ field, operation: z.literal('clear') }).meta({
      description: 'Removes the field.',
    }),
    transform({
      operation: z.literal('strip'),
      tags: tags.min(1),
      except: tags.optional(),
    }).meta({
      description: 'Removes `tags`, sparing `except`. Orientation and colour profile always stay.',
    }),
  ])
  .meta({ id: 'Transform' });

export const rulesDocumentSchema = closedObject({
  version: z
    .literal([1, 2])
    .optional()
    // The generator would list only the first.
    .meta({
      type: 'number',
      enum: [1, 2],
      description: "In version 2, variables also take Photo Mechanic's forms.",
    }),
  arrival_transforms: z
    .array(transformSchema)
    .optional()
    .meta({ description: 'Run in order on every picture, before it is routed.' }),
  rules: z.array(ruleSchema),
  destination_transforms: z
    .record(z.string(), z.array(transformSchema))
    .optional()
    .meta({ description: 'By destination id: the rewrites of its copy, run in order.' }),
}).meta({
  id: 'RulesDocument',
  description: "Where a bundle's pictures go, and how each destination's copy is rewritten.",
  example: { version: 1, rules: [{ type: 'distribute_all', destination_ids: [1] }] },
});

export type Transform = z.infer<typeof transformSchema>;
export type RulesDocument = z.infer<typeof rulesDocumentSchema>;

export const EMPTY_RULES: RulesDocument = { version: 1, rules: [] };
