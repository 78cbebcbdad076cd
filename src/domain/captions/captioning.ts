import { isDeepStrictEqual } from 'node:util';
import type { BundleSettings } from '../bundles/events';
import type { FieldChange, Reading } from '../fields/types';
import { evaluateCondition } from '../rules/conditions';
import type { Transform } from '../rules/schema';
import type { Step } from '../rules/transforms';
import type { RulesVersion } from '../rules/variables';
import type { Codes } from './codes';
import { stepsOf, type Edits } from './edits';
import { add, fieldsWithBadCodes, holdOf, needNoPlan, planSteps, type HoldBack } from './steps';

/** What happens to a picture's fields before it is routed: the arrival transforms, then its edits. */
export interface Captioning {
  /** Every copy of the picture begins with these. */
  steps: Step[];
  /** What they change in the original, once that has been tried. */
  changes?: FieldChange[];
  /** Set if the picture may go nowhere as it is. */
  hold?: HoldBack;
  /** The fields that rules cannot judge, as a code in them names no one. */
  unsure?: Record<string, string>;
  meetsReview?: true;
}

export const NO_CAPTIONING: Captioning = { steps: [] };

export function planCaptioning(
  { rules, review }: Pick<BundleSettings, 'rules' | 'review'>,
  codes: Codes,
  original: Reading,
  edits: Edits,
): { captioning: Captioning; warnings: string[] } {
  const { version = 1, arrival_transforms: transforms = [] } = rules;
  const plan = planSteps(transforms, original, { version, codes, sees: 'results' });
  // Where it cannot be told, a person had better look.
  const meetsReview =
    review === 'all' ||
    (!!review && evaluateCondition(review, plan.result, version).outcome !== 'fails');
  add(plan, stepsOf(edits));
  const hold = holdOf(plan);
  const warnings = plan.warnings
    .filter(({ field }) => !Object.hasOwn(edits, field))
    .map(({ text }) => text);
  return {
    captioning: {
      steps: plan.steps,
      ...(hold && { hold, unsure: fieldsWithBadCodes(plan) }),
      ...(meetsReview && { meetsReview }),
    },
    warnings: [...warnings, ...(hold ? [hold.reason] : [])],
  };
}

/** A destination's transforms for one captioned picture. No `steps` if they mean the same for all. */
export function planForDestination(
  {
    transforms,
    rulesVersion: version = 1,
  }: { transforms: Transform[]; rulesVersion?: RulesVersion },
  reading: Reading,
  captioning: Captioning,
  codes: Codes,
): { steps?: Step[]; warnings: string[]; hold?: HoldBack } {
  if (captioning.hold || needNoPlan(transforms, version))
    return { warnings: [], hold: captioning.hold };
  const plan = planSteps(transforms, reading, { version, codes, sees: 'given' });
  return { steps: plan.steps, warnings: plan.warnings.map(({ text }) => text), hold: holdOf(plan) };
}

/** A copy's changes from the original, less those that every destination gets. */
export function ownChanges(all: FieldChange[], shared: FieldChange[]): FieldChange[] {
  const undone = shared
    .filter(({ field }) => !all.some((each) => each.field === field))
    .map(({ field, before, after }) => ({ field, before: after, after: before }));
  const further = all
    .map((change) => ({
      ...change,
      before: (shared.find(({ field }) => field === change.field) ?? { after: change.before })
        .after,
    }))
    .filter(({ before, after }) => !isDeepStrictEqual(before, after));
  return [...further, ...undone];
}
