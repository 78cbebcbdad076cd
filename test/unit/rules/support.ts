import { AppError } from '../../../src/common/errors';
import { checkRules } from '../../../src/domain/rules/check';

const DESTINATIONS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11];

export function reading(metadata, unreadable = {}) {
  return { metadata, unreadable, warnings: [] };
}

/** A document of filters; those that name no destination send to the first. */
export function withFilters(...filters) {
  const complete = filters.map((filter) => ({ destination_ids: [1], ...filter }));
  return { version: 1, rules: [{ type: 'filtered_distribute', filters: complete }] };
}

export function withTransforms(...transforms) {
  return { version: 1, rules: [], destination_transforms: { 1: transforms } };
}

export function checked(document) {
  return checkRules(document, DESTINATIONS);
}

/** The `invalid` error that `action` must throw. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof AppError && error.code === 'invalid') return error;
    throw error;
  }
  throw new Error('Expected a refusal');
}
