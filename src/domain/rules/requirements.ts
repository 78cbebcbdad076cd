import type { Reading } from '../fields/types';
import { fieldsOf } from './comparisons';
import { comparisonsIn, evaluateCondition } from './conditions';
import type { Requirement } from './schema';

export function fieldsRequired(requirements: Requirement[]): string[] {
  return requirements
    .flatMap((each) => comparisonsIn(each))
    .flatMap(({ comparison }) => fieldsOf(comparison));
}

/** A reason for each requirement that is missed. One that cannot be judged is missed too. */
export function unmetRequirements(requirements: Requirement[], reading: Reading): string[] {
  return requirements.flatMap((requirement) => {
    const { outcome, description, reason } = evaluateCondition(requirement, reading);
    if (outcome === 'holds') return [];
    const words = requirement.message ?? `It is required that ${description}`;
    return [reason === undefined ? words : `${words} (${reason})`];
  });
}
