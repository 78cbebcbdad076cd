// Routes one picture against 5,000 filters. The yardstick is reading those rules from JSON once.
import { createRequire } from 'node:module';
import { hardware, loadAverage, percentile } from './support/figures.mjs';

const require = createRequire(import.meta.url);
const { checkRules } = require('../dist/src/domain/rules/check.js');
const { route } = require('../dist/src/domain/rules/route.js');

const FILTERS = 5000;
const KINDS = {
  contains: (name) => ({ field: 'persons_shown', operator: 'contains', value: name }),
  'ignoring case and accents': (name) => ({
    field: 'caption',
    operator: 'contains',
    value: name,
    ignore_case: true,
    ignore_accents: true,
  }),
  'any of two fields': (name) => ({
    any: ['persons_shown', 'keywords'].map((field) => ({ field, operator: 'equals', value: name })),
  }),
  regex: (name) => ({ field: 'caption', operator: 'regex', value: `(?i)\\b${name}\\b` }),
};
const nameOf = (number) => `Athlète ${number.toString(36).padStart(3, 'x')} Müller`;

function pictureOf(number) {
  const name = nameOf(number);
  const caption = `${name} competes in the 1000 m final at the World Championships. `.repeat(4);
  const keywords = Array.from({ length: 30 }, (_, index) => `keyword ${index}`);
  return {
    metadata: { persons_shown: ['A Coach', name], caption, keywords },
    unreadable: {},
    warnings: [],
  };
}

function timeOf(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

const rows = Object.entries(KINDS).map(([kind, condition]) => {
  const filters = Array.from({ length: FILTERS }, (_, number) => ({
    ...condition(nameOf(number)),
    destination_ids: [1],
  }));
  const text = JSON.stringify({ version: 1, rules: [{ type: 'filtered_distribute', filters }] });
  const rules = checkRules(JSON.parse(text), [1]);
  const times = Array.from({ length: 201 }, (_, run) => {
    const picture = pictureOf((run * 37) % FILTERS);
    return timeOf(() => {
      if (route(rules, picture).routes.length !== 1) throw new Error('The picture was not routed');
    });
  });
  const [first, ...warm] = times;
  const parsing = percentile(
    Array.from({ length: 21 }, () => timeOf(() => JSON.parse(text))),
    0.5,
  );
  return {
    filters: kind,
    'first, ms': Math.round(first),
    'median, ms': +percentile(warm, 0.5).toFixed(2),
    '95th, ms': +percentile(warm, 0.95).toFixed(2),
    'median / JSON.parse': +(percentile(warm, 0.5) / parsing).toFixed(2),
  };
});
console.table(rows);
console.log(hardware(), 'load', loadAverage());
