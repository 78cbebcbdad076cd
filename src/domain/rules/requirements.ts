import type { Reading } from '../fields/types';
import { evaluateCondition, fieldsIn } from './conditions';
import type { Requirement } from './schema';

export function fieldsRequired(requirements: Requirement[]): string[] {
  return requirements.flatMap(fieldsIn);
}

/** What a picture misses, for people to be told. */
export interface Unmet {
  /** The fields that only have to be there. */
  fields: string[];
  /** The other requirements, each by its message or in words. */
  others: string[];
}

export function unmetView({
  fields,
  others,
}: Unmet): Record<'missing_fields' | 'other_requirements', string[]> {
  return { missing_fields: fields, other_requirements: others };
}

/** A reason for each requirement that is missed. One that cannot be judged is missed too. */
export function unmetRequirements(requirements: Requirement[], reading: Reading): string[] {
  return missed(requirements, reading).map(({ words }) => words);
}

export function whatIsUnmet(requirements: Requirement[], reading: Reading): Unmet {
  const all = missed(requirements, reading);
  return {
    fields: [...new Set(all.flatMap(({ absent }) => absent))],
    others: all.filter(({ absent }) => absent.length === 0).map(({ words }) => words),
  };
}

function missed(
  requirements: Requirement[],
  reading: Reading,
): { words: string; absent: string[] }[] {
  return requirements.flatMap((requirement) => {
    const { outcome, description, reason } = evaluateCondition(requirement, reading);
    if (outcome === 'holds') return [];
    const words = requirement.message ?? `It is required that ${description}`;
    if (reason !== undefined) return { words: `${words} (${reason})`, absent: [] };
    const isPlain =
      !requirement.message && 'field' in requirement && requirement.operator === 'exists';
    return { words, absent: isPlain ? [requirement.field] : [] };
  });
}
