import { z } from 'zod';
import { numberIfDigits } from './inputs';
import { closedObject } from './schema';

export const DEFAULT_PAGE_SIZE = 100;
export const MAX_PAGE_SIZE = 1000;

export const pageSchema = closedObject({
  limit: z
    .preprocess(numberIfDigits, z.int().min(1).max(MAX_PAGE_SIZE))
    .optional()
    .meta({ description: '100 unless given.' }),
  cursor: z
    .string()
    .refine(
      (cursor) => /^\d[ -~]+$/.test(orderOfCursor(cursor)),
      'is not a cursor from an earlier page',
    )
    .optional()
    .meta({ description: 'From the `Link` header of the page before.' }),
});

export type Paging = z.infer<typeof pageSchema>;

export interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}

export function mapPage<From, To>(page: Page<From>, convert: (item: From) => To): Page<To> {
  return { ...page, items: page.items.map((item) => convert(item)) };
}

export function cursorOfOrder(order: string): string {
  return Buffer.from(order).toString('base64url');
}

export function orderOfCursor(cursor: string): string {
  return Buffer.from(cursor, 'base64url').toString();
}
