import { getIntrospectionQuery } from 'graphql';
import { pino } from 'pino';
import { admit } from '../../../graphql/admission';
import { publicError } from '../../../graphql/errors';
import { createSchema } from '../../../graphql/schema';
import { AppError } from '../../../src/common/errors';

const schema = createSchema();
const log = pino({ level: 'silent' });
// Doubles of the context: admission only asks them whether the token is good.
const user = { authenticate: async () => ({ id: 1 }) };
const stranger = { authenticate: () => Promise.reject(new AppError('unauthenticated', 'Log in')) };
const refusal = (query, variables?, caller = user) =>
  admit(schema, caller, { query, variables }).then(
    () => undefined,
    (error) => publicError(error, log),
  );
const repeat = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join(' ');
const LOGIN = 'login(username: "a", password: "b") { accessToken }';

test.each([
  getIntrospectionQuery(),
  '{ bundles { name rules destinations { name host } jobs { status metadata distributions { status destination { name } } } } }',
  '{ jobs(limit: 1000) { id metadata bundle { name } distributions { status destination { name } } } }',
])('an everyday query is let in (%#)', async (query) => {
  expect(await refusal(query)).toBeUndefined();
});

test.each([
  [
    'depth',
    `{ job(id: 1) { ${'bundle { jobs(limit: 1) { '.repeat(4)} id ${'} }'.repeat(4)} } }`,
    /8 levels/,
  ],
  ['cost', '{ bundles(limit: 1000) { jobs(limit: 1000) { id } } }', /costs 2001000/],
  ['a variable', 'query($n: Int) { bundles(limit: $n) { jobs(limit: $n) { id } } }', /costs/],
  ['a default', 'query($m: Int = 999) { bundles(limit: $m) { jobs(limit: $m) { id } } }', /costs/],
  [
    'a negative limit',
    '{ a: bundles(limit: -9999999) { id } bundles { jobs(limit: 1000) { id size } } }',
    /costs/,
  ],
  ['aliases', `{ bundles { ${repeat(70, (n) => `a${n}: jobs { id }`)} } }`, /costs/],
  ['large values', '{ jobs(limit: 1000) { bundle { a: rules b: rules } } }', /costs/],
  [
    'top-level aliases',
    `mutation { ${repeat(21, (n) => `a${n}: deleteUser(id: 9)`)} }`,
    /20 top-level/,
  ],
  [
    'doubling fragments',
    `{ me { ...F0 } } ${repeat(40, (n) => `fragment F${n} on User { ...F${n + 1} ...F${n + 1} }`)}`,
    /1000 fields/,
  ],
  ['a loop', '{ me { ...F } } fragment F on User { ...F }', /loop/],
  ['length', `{ me { ${'id '.repeat(6000)} } }`, /5000 tokens/],
])('too much by %s is refused', async (_name, query, message) => {
  expect(await refusal(query, { n: 1000 })).toMatchObject({
    message: expect.stringMatching(message),
    extensions: { code: 'too_large' },
  });
});

test('a stranger may log in once per request, and do nothing else', async () => {
  expect(await refusal(`mutation { ${LOGIN} }`, {}, stranger)).toBeUndefined();
  const twice = `mutation { a: ${LOGIN} ... { b: ${LOGIN} } }`;
  for (const query of [
    twice,
    `mutation { ${LOGIN} __typename }`,
    '{ login: __schema { types { name } } }',
    '{ bundels }',
    '{',
  ])
    expect((await refusal(query, {}, stranger)).extensions.code).toBe('unauthenticated');
  expect((await refusal(twice)).message).toMatch(/only field/);
});

test.each([
  [
    'mutation($u: NewUser!) { createUser(input: $u) { id } }',
    { u: { password: '987654' } },
    /\$u.*username/,
  ],
  [
    'mutation($u: NewUser!) { createUser(input: $u) { id } }',
    { u: { username: 'a', password: 987654 } },
    /\$u\.password/,
  ],
  ['mutation { login(username: "a", password: 987654) { accessToken } }', {}, /String cannot/],
  ['mutation { login(username: "a", password "987654") { accessToken } }', {}, /Syntax/],
  ['mutation { createUser(input: "987654") { id } }', {}, /NewUser/],
])('a mistake is named without quoting the password (%#)', async (query, variables, message) => {
  const error = await refusal(query, variables);
  expect(error.message).toMatch(message);
  expect(JSON.stringify(error)).not.toContain('987654');
});
