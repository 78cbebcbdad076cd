import { readFileSync } from 'node:fs';
import { getNamedType, isLeafType } from 'graphql';
import { z } from 'zod';
import { camelCase, toInput } from '../../../graphql/names';
import { createSchema, schemaText } from '../../../graphql/schema';
import { OPERATIONS } from '../../../src/rest/routes';

/** Operations that carry a file, by name. */
const BINARY = [
  'deliveriesCsv',
  'jobMemo',
  'jobOriginal',
  'jobThumbnail',
  'uploadFile',
  'uploadPicture',
];

const schema = createSchema();
const operations = Object.values(OPERATIONS)
  .flat()
  .filter(({ name }) => !BINARY.includes(name));

/** The keys of a REST object, at any depth, that a GraphQL type lacks. A JSON value holds them all. */
function missingKeys(rest, graphqlType, path = '') {
  const type = getNamedType(graphqlType);
  if (rest?.unwrap) return missingKeys(rest.unwrap(), type, path);
  if (!rest?.shape || type.name === 'JSON') return [];
  const fields = isLeafType(type) ? {} : type.getFields();
  return Object.entries(rest.shape).flatMap(([key, value]) => {
    const field = fields[camelCase(key)];
    return field ? missingKeys(value, field.type, `${path}${key}.`) : [path + key];
  });
}

test('schema.graphql is current; `npm run schemas` writes it', () => {
  expect(readFileSync('graphql/schema.graphql', 'utf8')).toBe(schemaText());
});

test.each(operations)('$name offers all that its REST route does', (operation) => {
  const queries = operation.method === 'get' || operation.name in schema.getQueryType().getFields();
  const fields = (queries ? schema.getQueryType() : schema.getMutationType()).getFields();
  expect(Object.keys(fields)).toContain(operation.name);
  const { args, type } = fields[operation.name];

  const inputs = args.flatMap((arg) =>
    arg.name === 'input' ? Object.values(getNamedType(arg.type).getFields()) : arg,
  );
  const reachable = Object.keys(toInput(Object.fromEntries(inputs.map(({ name }) => [name, 1]))));
  const wanted = Object.keys({
    ...(operation.id && { id: 1 }),
    ...operation.query?.shape,
    ...operation.body?.shape,
  });
  expect(reachable).toEqual(expect.arrayContaining(wanted));
  expect(missingKeys(operation.answer, type)).toEqual([]);
});

test('the comparison notices a missing key inside a list', () => {
  const rest = z.object({ id: z.string(), distributions: z.array(z.object({ new_key: z.int() })) });
  expect(missingKeys(rest, schema.getType('Job'))).toEqual(['distributions.new_key']);
});
