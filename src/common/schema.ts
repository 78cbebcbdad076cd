import { z } from 'zod';
import { invalid } from './errors';
import { explainAll, type KnownKeys } from './issue-wording';

export { MOST_ISSUES, quote } from './issue-wording';

/** Collecting them all would block the server for many seconds: past this, only the first is told. */
const MOST_COLLECTED = 2000;
class TooManyMistakes extends Error {}

/** An object that refuses unknown keys. `parseInput` suggests the known ones, also after `.partial()`. */
export function closedObject<Shape extends z.core.$ZodLooseShape>(
  shape: Shape,
): z.ZodObject<z.core.util.Writeable<Shape>, z.core.$strict> {
  return z.strictObject(shape);
}

/** Parses `input`, or throws `invalid` with the path of each bad value. A schema's own messages are kept. */
export function parseInput<T>(
  schema: z.ZodType<T>,
  input: unknown,
  pathPrefix: PropertyKey[] = [],
): T {
  const knownKeys: KnownKeys = new Map();
  let mistakes = 0;
  const parse = (abortEarly: boolean): T => {
    const context: z.core.ParseContextInternal<z.core.$ZodIssue> = {
      abortEarly,
      reportInput: true,
      error: (issue) => {
        if (!abortEarly && ++mistakes > MOST_COLLECTED) throw new TooManyMistakes();
        if (issue.code === 'unrecognized_keys' && issue.inst instanceof z.ZodObject) {
          knownKeys.set(issue.keys, Object.keys(issue.inst.shape));
        }
        // Worded later, once the whole path is known.
        return { message: '' };
      },
    };
    const result = schema.safeParse(input, context);
    if (result.success) return result.data;
    throw invalid(explainAll(result.error.issues, pathPrefix, knownKeys));
  };

  try {
    return parse(false);
  } catch (error) {
    if (error instanceof TooManyMistakes) return parse(true);
    throw error;
  }
}
