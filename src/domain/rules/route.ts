import { AppError } from '../../common/errors';
import { fieldNamed } from '../fields/fields';
import type { Reading } from '../fields/types';
import { fieldsOf } from './comparisons';
import {
  comparisonsIn,
  compileCondition,
  describeCondition,
  fieldsIn,
  whyUnknown,
  type Test,
  type Verdict,
} from './conditions';
import { PictureValues, remember } from './picture-values';
import type { Condition, RulesDocument } from './schema';
import { Shortlist } from './shortlist';
import type { Leniency } from './text';
import { variablesOf } from './transforms';

export interface Route {
  destinationId: number;
  /** The rules that chose the destination; on a held route, those that could not be decided. */
  matchedBy: { path: string; description: string }[];
  heldBecause?: string;
}

export interface Routing {
  /** One for each destination, in the order of their ids. */
  routes: Route[];
  warnings: string[];
  /** Set if some destination was missed only by case or accents. */
  nearMisses?: number[];
}

/** A filter, or a `distribute_all` rule, which has no condition. */
interface Selector {
  path: string;
  destinationIds: number[];
  condition?: Condition;
  tests: Partial<Record<Leniency, Test>>;
}

interface Plan {
  selectors: Selector[];
  shortlist: Shortlist;
  hasPatterns: boolean;
  addresses: string[];
}

/** Both are stored with the job, and 5,000 filters could all match or all just miss. */
const MOST_REASONS = 20;
const MOST_NEAR_MISSES = 10;

/** A memo by identity: a rules document is never changed once it has been checked. */
const PLANS = new WeakMap<RulesDocument, Plan>();

/** Where checked rules send a picture. A runaway pattern throws `invalid`. */
export function route(rules: RulesDocument, reading: Reading): Routing {
  const plan = planFor(rules);
  const picture = new PictureValues(reading, rules.version);
  const judge = (selectors: Selector[], leniency: Leniency): Verdict[] => {
    const tests = selectors.map((selector) => testOf(selector, leniency));
    const run = (test: Test): Verdict => test(picture);
    return plan.hasPatterns && tests.length ? picture.stopwatch.map(tests, run) : tests.map(run);
  };

  const candidates = plan.shortlist
    .candidatesFor(picture)
    .flatMap((position) => plan.selectors[position] ?? []);
  const verdicts = judge(candidates, 'exact');
  const failed = candidates.filter((_, index) => verdicts[index] === false);
  const routes = routesOf(candidates, verdicts, reading);
  const { near, warnings } = nearMisses(failed, judge);
  const missed = new Set(near.flatMap(({ destinationIds }) => destinationIds));
  for (const { destinationId } of routes) missed.delete(destinationId);
  return { routes, warnings, ...(missed.size > 0 && { nearMisses: [...missed] }) };
}

/** The tag addresses that filters, transforms and variables use, which have to be read too. */
export function addressesIn(rules: RulesDocument): string[] {
  return [...planFor(rules).addresses];
}

/** For a destination that a picture does not go to: the filters that name it, and so all failed. */
export function filtersFor(rules: RulesDocument, destinationId: number): Route['matchedBy'] {
  return planFor(rules)
    .selectors.filter(({ destinationIds }) => destinationIds.includes(destinationId))
    .slice(0, MOST_REASONS)
    .map((selector) => ({ path: selector.path, description: describe(selector) }));
}

function planFor(rules: RulesDocument): Plan {
  return remember(PLANS, rules, () => {
    const selectors = rules.rules.flatMap((rule, ruleIndex): Selector[] => {
      const path = `rules[${ruleIndex}]`;
      if (rule.type === 'distribute_all') {
        return [{ path, destinationIds: [...new Set(rule.destination_ids)], tests: {} }];
      }
      return rule.filters.map((filter, index) => ({
        path: `${path}.filters[${index}]`,
        destinationIds: [...new Set(filter.destination_ids)],
        condition: filter,
        tests: {},
      }));
    });
    const comparisons = selectors
      .flatMap(({ condition }) => (condition ? comparisonsIn(condition) : []))
      .map(({ comparison }) => comparison);
    const transforms = [
      ...(rules.arrival_transforms ?? []),
      ...Object.values(rules.destination_transforms ?? {}).flat(),
    ];
    const fields = new Set([
      ...comparisons.flatMap(fieldsOf),
      ...transforms.flatMap((transform) => ('field' in transform ? transform.field : [])),
      ...transforms.flatMap((transform) => variablesOf(transform, rules.version)),
      ...transforms.flatMap(({ when }) => (when ? fieldsIn(when) : [])),
    ]);
    // A filter whose destinations were all deleted decides nothing, so it must not fail a job.
    const live = selectors.filter(({ destinationIds }) => destinationIds.length);
    return {
      selectors: live,
      shortlist: new Shortlist(live.map(({ condition }) => condition)),
      hasPatterns: comparisons.some(({ operator }) => operator === 'regex'),
      addresses: [...fields].filter((field) => !fieldNamed(field)),
    };
  });
}

function testOf({ condition, tests }: Selector, leniency: Leniency): Test {
  return (tests[leniency] ??= condition ? compileCondition(condition, leniency) : () => true);
}

function describe({ condition }: Selector): string {
  return condition ? describeCondition(condition) : 'every picture';
}

function routesOf(selectors: Selector[], verdicts: Verdict[], reading: Reading): Route[] {
  const routes = new Map<number, Route>();
  selectors.forEach((selector, index) => {
    const verdict = verdicts[index];
    if (!verdict) return;
    const held = verdict !== true;
    for (const destinationId of selector.destinationIds) {
      let chosen = routes.get(destinationId);
      // One sure match settles a destination, whatever other filters leave open.
      if (chosen && held && !chosen.heldBecause) continue;
      if (!chosen || (chosen.heldBecause && !held)) {
        chosen = { destinationId, matchedBy: [] };
        if (held) chosen.heldBecause = whyUnknown(verdict.unreadable, reading);
        routes.set(destinationId, chosen);
      }
      if (chosen.matchedBy.length < MOST_REASONS) {
        chosen.matchedBy.push({ path: selector.path, description: describe(selector) });
      }
    }
  });
  return [...routes.values()].sort((a, b) => a.destinationId - b.destinationId);
}

function nearMisses(
  failed: Selector[],
  judge: (selectors: Selector[], leniency: Leniency) => Verdict[],
): { near: Selector[]; warnings: string[] } {
  try {
    const loosely = judge(failed, 'case and accents');
    const near = failed.filter((_, index) => loosely[index] === true);
    const shown = near.slice(0, MOST_NEAR_MISSES);
    const byCase = judge(shown, 'case');
    const byAccents = judge(shown, 'accents');
    const warnings = shown.map((selector, index) => {
      const [cause, cure] =
        byCase[index] === true
          ? ['case', 'ignore_case']
          : byAccents[index] === true
            ? ['accents', 'ignore_accents']
            : ['case and accents', 'ignore_case and ignore_accents'];
      return `${selector.path} (${describe(selector)}) failed only on ${cause}. Set ${cure} to let it match.`;
    });
    const more = near.length - shown.length;
    if (more) warnings.push(`${more} more filters failed only on case or accents.`);
    return { near, warnings };
  } catch (error) {
    // A pattern may run away only once it ignores case. A hint is not worth a job.
    if (error instanceof AppError) return { near: [], warnings: [] };
    throw error;
  }
}
