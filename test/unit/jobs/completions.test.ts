import { Completions } from '../../../src/temporal/completions';

let reported, errors, completions;
const report = (name) => async () => void reported.push(name);

beforeEach(() => {
  jest.useFakeTimers();
  [reported, errors] = [[], []];
  completions = new Completions((error, jobId) => errors.push([jobId, error.message]));
});
afterEach(() => jest.useRealTimers());

test("a picture's reports go out together, once, and without another picture's", () => {
  completions.hold('a', report('a1'));
  completions.hold('b', report('b1'));
  completions.hold('a', report('a2'));
  expect(reported).toEqual([]);
  completions.release('a');
  completions.release('a');
  expect(reported).toEqual(['a1', 'a2']);
});

test('a slow destination holds them for a second from the first, however many follow', () => {
  completions.hold('a', report('a1'));
  jest.advanceTimersByTime(900);
  completions.hold('a', report('a2'));
  jest.advanceTimersByTime(100);
  expect(reported).toEqual(['a1', 'a2']);
});

test('a stop sends them all, and one that Temporal refuses keeps no other back', async () => {
  completions.hold('a', () => Promise.reject(new Error('not found')));
  completions.hold('a', report('a2'));
  completions.hold('b', report('b1'));
  await completions.releaseAll();
  expect([reported, errors]).toEqual([['a2', 'b1'], [['a', 'not found']]]);
  expect(jest.getTimerCount()).toBe(0);
});
