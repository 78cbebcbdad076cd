import type { Bundle, Comparison } from '../api/types';

export type ReviewChoice = 'off' | 'all' | 'uncaptioned' | 'own';

export const NO_CAPTION: Comparison = { field: 'caption', operator: 'not_exists' };

export function choiceOf(review: Bundle['review']): ReviewChoice {
  if (review === null) return 'off';
  if (review === 'all') return 'all';
  const lacksCaption =
    'field' in review && review.field === 'caption' && review.operator === 'not_exists';
  return lacksCaption ? 'uncaptioned' : 'own';
}

/** Review is decided after the arrival transforms, so these leave no picture without a caption. */
export function alwaysFillsCaption({ arrival_transforms = [] }: Bundle['rules']): boolean {
  return arrival_transforms.some(
    (each) =>
      (each.operation === 'fill' || each.operation === 'set') &&
      each.field === 'caption' &&
      !each.when,
  );
}
