import {
  getArgumentValues,
  getNamedType,
  getNullableType,
  isListType,
  isObjectType,
  Kind,
  type DocumentNode,
  type FieldNode,
  type GraphQLField,
  type GraphQLObjectType,
  type SelectionSetNode,
} from 'graphql';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from '../src/common/paging';
import { AppError } from '../src/common/errors';

export const MAX_TOKENS = 5000;
const MAX_SELECTIONS = 1000;
const MAX_ROOT_FIELDS = 20;
const MAX_DEPTH = 8;
const MAX_COST = 250_000;

/** Lower than a page, so that every bundle with its jobs stays within the cost. */
export const NESTED_JOBS = 20;
/** The length assumed for a list that takes no `limit`. */
const UNPAGED_ITEMS = 5;
/** Fields that can be far larger than the rest, which cost 1. */
const WEIGHTS: Record<string, number> = {
  'Bundle.rules': 200,
  'Job.metadata': 10,
};

/** A field with the fields under it, fragments spread out. */
export interface Selected {
  node: FieldNode;
  children: Selected[];
}

/**
 * The fields of each definition. It comes before validation, whose work grows faster than the
 * query, and gives up early on fragments that multiply or loop.
 */
export function spreadOut(document: DocumentNode): Map<unknown, Selected[]> {
  const fragments = new Map(
    document.definitions
      .filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION)
      .map((fragment) => [fragment.name.value, fragment]),
  );
  let count = 0;
  function spread(set: SelectionSetNode | undefined): Selected[] {
    return (set?.selections ?? []).flatMap((node) => {
      if (++count > MAX_SELECTIONS)
        throw tooLarge(`selects more than ${MAX_SELECTIONS} fields, or its fragments form a loop`);
      if (node.kind === Kind.FIELD) return { node, children: spread(node.selectionSet) };
      const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments.get(node.name.value);
      return spread(fragment?.selectionSet);
    });
  }
  return new Map(
    document.definitions.map((definition) => [
      definition,
      'selectionSet' in definition ? spread(definition.selectionSet) : [],
    ]),
  );
}

/** Refuses a valid operation that is too wide, too deep or could answer with too many values. */
export function checkLimits(
  root: GraphQLObjectType,
  fields: Selected[],
  variables: Record<string, unknown>,
): void {
  function costOf(parent: GraphQLObjectType, selected: Selected[], depth: number): number {
    return selected.reduce((sum, { node, children }) => {
      if (depth > MAX_DEPTH) throw tooLarge(`is nested more than ${MAX_DEPTH} levels deep`);
      // Introspection is not among the fields. It reads no store, and validation bounds its depth.
      const field = parent.getFields()[node.name.value];
      const type = getNamedType(field?.type);
      if (!field || !isObjectType(type))
        return sum + (WEIGHTS[`${parent.name}.${node.name.value}`] ?? 1);
      const { limit } = getArgumentValues(field, node, variables);
      return sum + itemsOf(parent, field, limit) * (1 + costOf(type, children, depth + 1));
    }, 0);
  }
  if (fields.length > MAX_ROOT_FIELDS)
    throw tooLarge(`has more than ${MAX_ROOT_FIELDS} top-level fields`);
  const cost = costOf(root, fields, 1);
  if (cost > MAX_COST)
    throw tooLarge(
      `costs ${cost}, and the most is ${MAX_COST}. Give its lists a lower limit, or select fewer fields.`,
    );
}

function itemsOf(
  parent: GraphQLObjectType,
  field: GraphQLField<unknown, unknown>,
  limit: unknown,
): number {
  if (!isListType(getNullableType(field.type))) return 1;
  // A limit out of range is refused by its own field, and must not offset the cost of others.
  if (typeof limit === 'number') return Math.min(Math.max(limit, 1), MAX_PAGE_SIZE);
  if (parent.name === 'Bundle' && field.name === 'jobs') return NESTED_JOBS;
  return field.args.some(({ name }) => name === 'limit') ? DEFAULT_PAGE_SIZE : UNPAGED_ITEMS;
}

function tooLarge(fault: string): AppError {
  return new AppError('too_large', `The query ${fault}`);
}
