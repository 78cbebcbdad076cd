import { chooseForWorkers } from '../../../src/domain/deliveries/worker-choice';

const NOW = 100_000;
const serving = (id, more = {}) => ({
  id,
  hasWork: true,
  isClosed: false,
  hasWorker: true,
  since: NOW - 1000,
  ...more,
});
const waiting = (id, more = {}) => serving(id, { hasWorker: false, ...more });

test.each([
  [
    'all have one while there is room',
    [serving('a', { hasWork: false }), waiting('b', { isClosed: true })],
    2,
    ['a', 'b'],
  ],
  [
    'an idle one gives way first',
    [serving('idle', { hasWork: false }), serving('down', { isClosed: true }), waiting('new')],
    2,
    ['down', 'new'],
  ],
  [
    'then one that is down',
    [serving('down', { isClosed: true }), serving('busy'), waiting('new')],
    2,
    ['busy', 'new'],
  ],
  ['a busy one has its turn', [serving('busy'), waiting('new')], 1, ['busy']],
  [
    'and no more',
    [serving('longest', { since: 0 }), serving('long', { since: 1 }), waiting('new')],
    2,
    ['long', 'new'],
  ],
  [
    'whoever has waited longest is next',
    [waiting('lately', { since: NOW }), waiting('long', { since: 5 })],
    1,
    ['long'],
  ],
  [
    'one that is down takes no worker from another',
    [waiting('a', { isClosed: true }), serving('b', { isClosed: true })],
    1,
    ['b'],
  ],
])('%s', (_, candidates, most, chosen) => {
  expect(
    chooseForWorkers(candidates, most, NOW)
      .map(({ id }) => id)
      .sort(),
  ).toEqual(chosen);
});
