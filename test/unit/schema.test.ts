import { z } from 'zod';
import { closedObject, parseInput } from '../../src/common/schema';
import { refusal } from './rules/support';

const destination = closedObject({
  name: z.string().min(1).max(10),
  port: z.int().min(1).max(65535),
  type: z.enum(['ftp', 'sftp']),
  password: z.string().regex(/^\S*$/),
  folder: z.string().nullable(),
  members: z.array(z.int()).max(2),
  label: z.union([z.string(), z.array(z.string())]),
  host: z.string().refine((host) => !host.includes('/'), 'must be a name, not a URL'),
});

const issuesOf = (schema, input, prefix?) =>
  refusal(() => parseInput(schema, input, prefix)).issues;

test('returns what the schema makes of good input', () => {
  expect(parseInput(closedObject({ port: z.int().default(21) }), {})).toEqual({ port: 21 });
});

test.each([
  [{ name: 3 }, 'name', 'expected text, got 3'],
  [{ name: null }, 'name', 'expected text, got null'],
  [{ name: '' }, 'name', 'must not be empty'],
  [{ name: 'x'.repeat(11) }, 'name', 'must have at most 10 characters, got 11'],
  [{ port: '21' }, 'port', 'expected a number, got "21"'],
  [{ port: 2.5 }, 'port', 'expected a whole number, got 2.5'],
  [{ port: 0 }, 'port', 'must be at least 1, got 0'],
  [{ port: 70000 }, 'port', 'must be at most 65535, got 70000'],
  [{ type: 'FTP' }, 'type', 'expected "ftp" or "sftp", got "FTP". Did you mean "ftp"?'],
  [{ type: 'dropbox' }, 'type', 'expected "ftp" or "sftp", got "dropbox"'],
  [{ folder: {} }, 'folder', 'expected text, got an object'],
  [{ members: [1, true] }, 'members[1]', 'expected a number, got true'],
  [{ members: [1, 2, 3] }, 'members', 'must have at most 2 items, got 3'],
  [{ label: 1 }, 'label', 'expected text or a list, got 1'],
  [{ label: ['a', 1] }, 'label[1]', 'expected text, got 1'],
  [{ host: 'ftp://x' }, 'host', 'must be a name, not a URL'],
  [{ pasword: 'x' }, 'pasword', 'is not a known key. Did you mean "password"?'],
  [[], '', 'expected an object, got a list'],
])('explains %j', (input, path, message) => {
  expect(issuesOf(destination.partial(), input)).toEqual([{ path, message }]);
});

test('names every missing and unknown key, below a prefix', () => {
  expect(issuesOf(closedObject({ name: z.string() }), { colour: 1, nam: 2 }, ['list', 0])).toEqual([
    { path: 'list[0].name', message: 'is required' },
    { path: 'list[0].colour', message: 'is not a known key. The keys are name.' },
    { path: 'list[0].nam', message: 'is not a known key. Did you mean "name"?' },
  ]);
});

test('suggests the near miss of a discriminator', () => {
  const schema = z.discriminatedUnion('kind', [
    closedObject({ kind: z.literal('prefix') }),
    closedObject({ kind: z.literal('clear') }),
  ]);
  expect(issuesOf(schema, { kind: 'prefx' })).toEqual([
    { path: 'kind', message: 'expected "prefix" or "clear", got "prefx". Did you mean "prefix"?' },
  ]);
  expect(issuesOf(schema, {})).toEqual([
    { path: 'kind', message: 'is required: "prefix" or "clear"' },
  ]);
});

test.each([123456, 'open 123456'])('does not repeat the password %j', (password) => {
  const error = refusal(() => parseInput(destination.partial(), { password }));
  expect(error.issues[0].path).toBe('password');
  expect(error.message + JSON.stringify(error.issues)).not.toContain('123456');
});

test('cuts long values and long lists of mistakes short', () => {
  expect(issuesOf(z.int(), 'x'.repeat(5000))[0].message.length).toBeLessThan(100);
  expect(issuesOf(z.array(z.int()), Array(500).fill('x'))).toHaveLength(100);
  expect(issuesOf(z.array(z.int()), [1, ...Array(50_000).fill('x')])).toEqual([
    { path: '[1]', message: 'expected a number, got "x"' },
  ]);
});
