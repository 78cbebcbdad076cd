import { Pattern } from '../../../src/domain/rules/patterns/pattern';
import { Stopwatch } from '../../../src/domain/rules/patterns/stopwatch';
import { refusal } from './support';

const pattern = new Pattern('innocent');

/** Stands in for a process that gets no processor time until the timeout has passed. */
function stall() {
  for (;;);
}

test('a search that is interrupted twice still gives its answer, and earlier ones are kept', () => {
  const stopwatch = new Stopwatch();
  let stalls = 2;
  const results = stopwatch.map(['a', 'b', 'c'], (item) =>
    stopwatch.time(pattern, item, () => (item === 'b' && stalls-- > 0 ? stall() : item)),
  );
  expect(results).toEqual(['a', 'b', 'c']);
});

test('time lost outside a search is blamed on no pattern', () => {
  const stopwatch = new Stopwatch();
  let stalls = 3;
  expect(stopwatch.map([1], (item) => (stalls-- > 0 ? stall() : item))).toEqual([1]);
});

test('a search that never ends gets three tries', () => {
  const stopwatch = new Stopwatch();
  let tries = 0;
  const endless = () => {
    tries++;
    stall();
  };
  const error = refusal(() => stopwatch.map([1], (item) => stopwatch.time(pattern, item, endless)));
  expect(error.message).toContain('"innocent" took too long');
  expect(tries).toBe(3);
});

test('many slow searches are stopped together', () => {
  const stopwatch = new Stopwatch();
  let key = 0;
  const error = refusal(() => stopwatch.map([1], () => stopwatch.time(pattern, key++, stall)));
  expect(error.message).toContain('too long together');
});
