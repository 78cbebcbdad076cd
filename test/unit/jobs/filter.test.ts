import { jobFilterSchema } from '../../../src/domain/jobs/schemas';

test.each([
  ['2026-02-14', '2026-02-14T00:00:00.000Z', '2026-02-14T23:59:59.999Z'],
  ['2026-02-14T18:30Z', '2026-02-14T18:30:00.000Z', '2026-02-14T18:30:00.000Z'],
  ['2026-02-14T18:30 01:00', '2026-02-14T17:30:00.000Z', '2026-02-14T17:30:00.000Z'],
])('since and until %s', (text, since, until) => {
  expect(jobFilterSchema.parse({ since: text, until: text })).toMatchObject({ since, until });
});
