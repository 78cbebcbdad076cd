import type { Api } from '../api/client';
import { Problem } from '../api/problem';
import type { Preview } from '../api/types';
import { withRules } from './json';
import { readHead } from './picture-head';

/** Every preview's query key begins with this. */
export const PREVIEWS = 'preview';

/** `picture` is a file or a job's id, and `rules` is JSON text to try in place of the saved rules. */
export async function preview(
  api: Api,
  bundleId: number,
  picture: File | string,
  rules: string | undefined,
): Promise<Preview> {
  const path = `/api/bundles/${bundleId}/preview`;
  const ask = (request: object): Promise<Preview> =>
    api.post(path, rules === undefined ? request : withRules(request, rules));
  if (typeof picture === 'string') return ask({ job_id: picture });
  const head = await readHead(picture);
  if (head !== undefined) return ask({ picture: head, filename: picture.name });
  if (rules !== undefined)
    throw new Problem(
      'This file is not a JPEG, or has too much metadata to try with unsaved rules.',
    );
  return api.post(`${path}?filename=${encodeURIComponent(picture.name)}`, picture, {
    patienceMs: 300_000,
  });
}
