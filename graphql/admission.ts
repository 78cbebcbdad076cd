import {
  coerceInputValue,
  getOperationAST,
  getVariableValues,
  GraphQLError,
  isInputType,
  parse,
  typeFromAST,
  validate,
  type DocumentNode,
  type ExecutionArgs,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { z } from 'zod';
import { AppError, invalid, type Issue } from '../src/common/errors';
import { parseInput } from '../src/common/schema';
import { formatPath } from '../src/common/validation';
import type { Context } from './context';
import { withoutValues } from './errors';
import { checkLimits, MAX_TOKENS, spreadOut, type Selected } from './limits';

const MAX_LOGIN_TOKENS = 200;
const SESSION_FIELDS = ['login', 'refresh', 'logout'];

const requestSchema = z.object({
  query: z.string(),
  operationName: z.string().nullish(),
  variables: z.record(z.string(), z.unknown()).nullish(),
});

/** All that is checked before an operation runs, over HTTP and WebSocket alike. */
export async function admit(
  schema: GraphQLSchema,
  context: Context,
  request: unknown,
): Promise<ExecutionArgs> {
  await context.authenticate().catch((error: unknown) => {
    // A stranger's request is not even validated, unless it is a short one that only logs in or out.
    if (!isLoneSessionField(request)) throw error;
  });
  const { document, operation, fields, variables } = read(request, MAX_TOKENS);
  const [mistake] = validate(schema, document, undefined, { maxErrors: 1 });
  if (mistake) throw mistake;
  const root = schema.getRootType(operation.operation);
  if (!root) throw new AppError('malformed', `There is no ${operation.operation}`);
  if (fields.length > 1 && fields.some(isSessionField))
    throw new AppError(
      'malformed',
      'login, refresh or logout must be the only field of its request',
    );
  checkLimits(root, fields, coerceVariables(schema, operation, variables));
  return {
    schema,
    document,
    operationName: operation.name?.value,
    variableValues: variables,
    contextValue: context,
  };
}

interface Request {
  document: DocumentNode;
  operation: OperationDefinitionNode;
  fields: Selected[];
  variables: Record<string, unknown>;
}

function read(request: unknown, maxTokens: number): Request {
  const { query, operationName, variables } = parseInput(requestSchema, request);
  const document = parseWithin(query, maxTokens);
  const operation = getOperationAST(document, operationName);
  const fields = spreadOut(document).get(operation);
  if (!operation || !fields)
    throw new AppError(
      'malformed',
      'The query must hold one operation, or operationName must name one of them',
    );
  return { document, operation, fields, variables: variables ?? {} };
}

function parseWithin(query: string, maxTokens: number): DocumentNode {
  try {
    return parse(query, { maxLexicalTokens: maxTokens });
  } catch (error) {
    if (error instanceof GraphQLError && !error.message.includes(`${maxTokens} tokens`))
      throw error;
    throw new AppError(
      'too_large',
      `The query is over ${maxTokens} tokens or nested too deeply. Pass large values as variables.`,
    );
  }
}

function isLoneSessionField(request: unknown): boolean {
  try {
    const { document, fields } = read(request, MAX_LOGIN_TOKENS);
    const operations = document.definitions.filter((definition) => 'operation' in definition);
    return operations.length === 1 && fields.length === 1 && fields.every(isSessionField);
  } catch {
    return false;
  }
}

function isSessionField({ node }: Selected): boolean {
  return SESSION_FIELDS.includes(node.name.value);
}

/** The library's own report prints the whole variable, passwords included. This one gives paths. */
function coerceVariables(
  schema: GraphQLSchema,
  { variableDefinitions = [] }: OperationDefinitionNode,
  given: Record<string, unknown>,
): Record<string, unknown> {
  const { coerced } = getVariableValues(schema, variableDefinitions, given, { maxErrors: 1 });
  if (coerced) return coerced;
  const issues: Issue[] = [];
  for (const definition of variableDefinitions) {
    const name = definition.variable.name.value;
    const type = typeFromAST(schema, definition.type);
    if (!isInputType(type) || (definition.defaultValue && !Object.hasOwn(given, name))) continue;
    coerceInputValue(given[name], type, (path, _value, { message }) => {
      issues.push({ path: formatPath([`$${name}`, ...path]), message: withoutValues(message) });
      if (issues.length === 10) throw invalid(issues);
    });
  }
  throw invalid(issues);
}
