import { invalid, type Issue } from '../../common/errors';
import { MOST_ISSUES, parseInput, quote } from '../../common/schema';
import { formatPath } from '../../common/validation';
import { comparisonsIn } from './conditions';
import { comparisonProblems, type Problem, transformProblems } from './problems';
import {
  type Condition,
  conditionSchema,
  type Requirement,
  type Transform,
  requirementsSchema,
  type RulesDocument,
  rulesDocumentSchema,
} from './schema';

export interface RuleLimits {
  /** Filters in a bundle; the conditions inside one do not count. */
  filters: number;
  /** Levels of `all` and `any`. */
  nesting: number;
  /** Characters in a pattern. */
  patternLength: number;
}

export const DEFAULT_RULE_LIMITS: RuleLimits = { filters: 5000, nesting: 8, patternLength: 1000 };

/** Returns `input` as it was written, or throws `invalid` with the path of each mistake. */
export function checkRules(
  input: unknown,
  destinationIds: readonly number[],
  pathPrefix: PropertyKey[] = [],
  limits: RuleLimits = DEFAULT_RULE_LIMITS,
): RulesDocument {
  // Size comes first: the schema follows nesting as deep as it goes.
  refuse(sizeProblems(input, limits), pathPrefix);
  parseInput(rulesDocumentSchema, input, pathPrefix);
  // The parsed copy has the same content, but its keys in the schema's order.
  const rules = input as RulesDocument;
  refuse(meaningProblems(rules, destinationIds, limits), pathPrefix);
  return rules;
}

/** As `checkRules`, for the `requirements` of a destination. */
export function checkRequirements(
  input: unknown,
  limits: RuleLimits = DEFAULT_RULE_LIMITS,
): Requirement[] {
  const prefix = ['requirements'];
  const tooDeep = Array.isArray(input)
    ? input.findIndex((each) => nestsDeeperThan(each, limits.nesting))
    : -1;
  if (tooDeep >= 0) refuse([[[tooDeep], nestingProblem(limits)]], prefix);
  parseInput(requirementsSchema, input, prefix);
  const requirements = input as Requirement[];
  refuse(
    requirements.flatMap((each, index) => [...below([index], problemsOfCondition(each, limits))]),
    prefix,
  );
  return requirements;
}

/** As `checkRules`, for a bundle's `review`. */
export function checkReview(
  input: unknown,
  limits = DEFAULT_RULE_LIMITS,
): Condition | 'all' | null {
  if (input === null || input === 'all') return input;
  const prefix = ['review'];
  if (typeof input !== 'object') refuse([[[], 'must be null, "all" or a condition']], prefix);
  if (nestsDeeperThan(input, limits.nesting)) refuse([[[], nestingProblem(limits)]], prefix);
  parseInput(conditionSchema, input, prefix);
  refuse(problemsOfCondition(input as Condition, limits), prefix);
  return input as Condition;
}

/** A filter left with no destination stays, so that it can be pointed at another. */
export function withoutDestination(rules: RulesDocument, id: number): RulesDocument {
  return withDestinationsMapped(rules, (other) => (other === id ? undefined : other));
}

/** Those for which `newIdOf` gives nothing are left out. */
export function withDestinationsMapped(
  rules: RulesDocument,
  newIdOf: (id: number) => number | undefined,
): RulesDocument {
  const mapped = <Owner extends { destination_ids: number[] }>(owner: Owner): Owner => ({
    ...owner,
    destination_ids: owner.destination_ids.flatMap((id) => newIdOf(id) ?? []),
  });
  const transforms = Object.entries(rules.destination_transforms ?? {}).flatMap(([key, each]) => {
    const id = newIdOf(Number(key));
    return id === undefined ? [] : [[id, each] as const];
  });
  return {
    ...rules,
    rules: rules.rules.map((rule) =>
      rule.type === 'distribute_all'
        ? mapped(rule)
        : { ...rule, filters: rule.filters.map(mapped) },
    ),
    ...(rules.destination_transforms && { destination_transforms: Object.fromEntries(transforms) }),
  };
}

function refuse(problems: Iterable<Problem>, prefix: PropertyKey[]): void {
  const issues: Issue[] = [];
  for (const [path, message] of problems) {
    if (issues.push({ path: formatPath([...prefix, ...path]), message }) === MOST_ISSUES) break;
  }
  if (issues.length) throw invalid(issues);
}

function* below(prefix: PropertyKey[], problems: Iterable<Problem>): Generator<Problem> {
  for (const [path, message] of problems) yield [[...prefix, ...path], message];
}

function listAt(owner: unknown, key: string): unknown[] {
  const list: unknown = Reflect.get(Object(owner) as object, key);
  return Array.isArray(list) ? list : [];
}

function* sizeProblems(input: unknown, limits: RuleLimits): Generator<Problem> {
  const filtersByRule = listAt(input, 'rules').map((rule) => listAt(rule, 'filters'));
  const count = filtersByRule.reduce((sum, filters) => sum + filters.length, 0);
  if (count > limits.filters) {
    yield [['rules'], `a bundle may have at most ${limits.filters} filters, got ${count}`];
    return;
  }
  for (const [ruleIndex, filters] of filtersByRule.entries()) {
    for (const [index, filter] of filters.entries()) {
      if (nestsDeeperThan(filter, limits.nesting)) {
        yield [['rules', ruleIndex, 'filters', index], nestingProblem(limits)];
      }
    }
  }
  const byDestination: unknown = Reflect.get(Object(input) as object, 'destination_transforms');
  const lists = [
    { path: ['arrival_transforms'], list: listAt(input, 'arrival_transforms') },
    ...Object.keys(byDestination ?? {}).map((id) => ({
      path: ['destination_transforms', id],
      list: listAt(byDestination, id),
    })),
  ];
  for (const { path, list } of lists) {
    const tooDeep = list.findIndex((each) =>
      nestsDeeperThan(Reflect.get(Object(each) as object, 'when'), limits.nesting),
    );
    if (tooDeep >= 0) yield [[...path, tooDeep, 'when'], nestingProblem(limits)];
  }
}

function nestingProblem({ nesting }: RuleLimits): string {
  return `"all" and "any" may be nested at most ${nesting} deep`;
}

function nestsDeeperThan(condition: unknown, levels: number): boolean {
  return ['all', 'any'].some((key) =>
    listAt(condition, key).some((part) => levels === 0 || nestsDeeperThan(part, levels - 1)),
  );
}

function* meaningProblems(
  rules: RulesDocument,
  destinationIds: readonly number[],
  limits: RuleLimits,
): Generator<Problem> {
  const known = new Set(destinationIds.map(String));
  const choices = known.size
    ? `Its destinations are ${[...known].slice(0, 20).join(', ')}${known.size > 20 ? ', …' : '.'}`
    : 'It has none yet.';
  const foreign = (id: string): string =>
    `${/^\d{1,16}$/.test(id) ? id : quote(id)} is not a destination of this bundle. ${choices}`;
  function* idProblems(ids: number[]): Generator<Problem> {
    for (const [index, id] of ids.map(String).entries()) {
      if (!known.has(id)) yield [['destination_ids', index], foreign(id)];
    }
  }

  for (const [ruleIndex, rule] of rules.rules.entries()) {
    if (rule.type === 'distribute_all') {
      yield* below(['rules', ruleIndex], idProblems(rule.destination_ids));
      continue;
    }
    for (const [index, filter] of rule.filters.entries()) {
      const filterPath = ['rules', ruleIndex, 'filters', index];
      yield* below(filterPath, problemsOfCondition(filter, limits));
      yield* below(filterPath, idProblems(filter.destination_ids));
    }
  }

  for (const [id, transforms] of Object.entries(rules.destination_transforms ?? {})) {
    const path = ['destination_transforms', id];
    if (!known.has(id)) yield [path, foreign(id)];
    // The schema passes over this one key, so what it holds could be anything.
    if (id === '__proto__') continue;
    yield* below(path, problemsOfTransforms(transforms, limits));
  }
  yield* below(
    ['arrival_transforms'],
    problemsOfTransforms(rules.arrival_transforms ?? [], limits),
  );
}

function* problemsOfTransforms(transforms: Transform[], limits: RuleLimits): Generator<Problem> {
  for (const [index, transform] of transforms.entries()) {
    yield* below([index], transformProblems(transform, limits.patternLength));
    if (transform.when) yield* below([index, 'when'], problemsOfCondition(transform.when, limits));
  }
}

function* problemsOfCondition(condition: Condition, limits: RuleLimits): Generator<Problem> {
  for (const { comparison, path } of comparisonsIn(condition)) {
    yield* below(path, comparisonProblems(comparison, limits.patternLength));
  }
}
