import type { Hold } from '../deliveries/causes';
import type { Reading } from '../fields/types';
import { evaluateCondition } from '../rules/conditions';
import type { Transform } from '../rules/schema';
import { itemsOf } from '../rules/text';
import { afterEdits, toEdits, withVariablesFilled, type Step } from '../rules/transforms';
import { emptyVariablesIn, fillText, type RulesVersion } from '../rules/variables';
import { expandCodes, withMeant, type CodeProblem, type Codes } from './codes';

export interface HoldBack {
  cause: Hold;
  reason: string;
}

/** Transforms as they come out for one picture. */
export interface Plan {
  steps: Step[];
  /** The picture after them. */
  result: Reading;
  warnings: { field: string; text: string }[];
  /** Codes that could not be expanded. They matter only while they are in a field. */
  badCodes: CodeProblem[];
  /** Set if a `when` could not be decided. */
  undecided?: HoldBack;
}

export interface Setting {
  version: RulesVersion;
  codes: Codes;
  /** What variables and `when` see: the earlier transforms' results, or the picture as it was given. */
  sees: 'results' | 'given';
}

/** Decides each `when`, fills in variables and looks up codes, so that a replay depends on none of them. */
export function planSteps(
  transforms: Transform[],
  given: Reading,
  { version, sees, ...setting }: Setting,
): Plan {
  let { codes } = setting;
  const plan: Plan = { steps: [], result: given, warnings: [], badCodes: [] };
  for (const { when, ...transform } of transforms) {
    const seen = sees === 'results' ? plan.result : given;
    const { outcome = 'holds', reason = '' } = when ? evaluateCondition(when, seen, version) : {};
    if (outcome === 'unknown') plan.undecided ??= { cause: 'unreadable', reason };
    if (outcome !== 'holds') continue;

    const warnOfEmpty = (text: string, field: string) =>
      plan.warnings.push(
        ...emptyWarnings(text, field, seen).map((each) => ({ field, text: each })),
      );
    let steps: Step[];
    if (transform.operation === 'strip') steps = [transform];
    else if (transform.operation === 'expand_codes') {
      const { field } = transform;
      const expansions = itemsOf(plan.result.metadata[field]).map((text) =>
        expandCodes(
          text,
          codes,
          (each) => fillText(each, seen.metadata, 2),
          (each) => warnOfEmpty(each, field),
        ),
      );
      plan.badCodes.push(...expansions.flatMap(({ problems }) => problems));
      const replaced = new Map(expansions.flatMap((each) => each.replaced));
      steps = [...replaced].map(([find, replacement]) => ({
        field,
        operation: 'replace',
        find,
        replacement,
      }));
    } else {
      const isUnused = transform.operation === 'fill' && transform.field in plan.result.metadata;
      if (version === 2 && 'value' in transform && !isUnused)
        itemsOf(transform.value).forEach((text) => warnOfEmpty(text, transform.field));
      if ('value' in transform && !isUnused)
        codes = withMeant(codes, itemsOf(transform.value), (text) =>
          fillText(text, seen.metadata, version),
        );
      steps = [withVariablesFilled(transform, seen, version)];
    }
    add(plan, steps);
  }
  return plan;
}

export function add(plan: Plan, steps: Step[]): void {
  const metadata = afterEdits(plan.result.metadata, toEdits(steps, plan.result));
  plan.steps.push(...steps);
  plan.result = { ...plan.result, metadata };
}

export function emptyWarnings(
  text: string,
  field: string,
  { metadata }: Pick<Reading, 'metadata'>,
): string[] {
  return emptyVariablesIn(text, metadata).map(
    (braces) => `${braces} is empty, so the new ${field} lacks it.`,
  );
}

/** The fields that still hold a code which could not be expanded, each with the reason. */
export function fieldsWithBadCodes({ result, badCodes }: Plan): Record<string, string> {
  return Object.fromEntries(
    Object.entries(result.metadata).flatMap(([field, value]) => {
      const left = badCodes.filter(({ token }) =>
        itemsOf(value).some((text) => text.includes(token)),
      );
      const messages = [...new Set(left.map(({ message }) => message))].slice(0, 5);
      return left.length > 0 ? [[field, messages.join('; ')]] : [];
    }),
  );
}

export function holdOf(plan: Plan): HoldBack | undefined {
  const reasons = Object.entries(fieldsWithBadCodes(plan)).map(
    ([field, why]) => `In ${field}, ${why}`,
  );
  return reasons.length > 0 ? { cause: 'codes', reason: reasons.join('; ') } : plan.undecided;
}

/** Whether they mean the same for every picture, as all of version 1's own transforms do. */
export function needNoPlan(transforms: Transform[], version: RulesVersion): boolean {
  return (
    version === 1 &&
    transforms.every(({ when, operation }) => !when && operation !== 'expand_codes')
  );
}
