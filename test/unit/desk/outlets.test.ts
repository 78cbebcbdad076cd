import fc from 'fast-check';
import { agenciesOf, idsOf } from '../../../src/desk/api/agencies';
import { hasMoreToSend } from '../../../src/desk/api/picture-commands';
import { linesOf } from '../../../src/desk/captions/outlook';
import { requestFrom, valuesOf } from '../../../src/desk/destinations/form-values';
import { sizeRequestFrom, sizeValuesOf } from '../../../src/desk/destinations/size-values';
import { placeInWords } from '../../../src/desk/destinations/ways';
import { loginGroupsOf } from '../../../src/desk/recipients/login-groups';
import { localTimeOf, UNFINISHED, zonedTimeFrom } from '../../../src/desk/ui/local-time';
import { embargoInWords, notCopied } from '../../../src/desk/words/outlets';
import { progressOf } from '../../../src/desk/words/statuses';
import { BLANKS, withKeysOf } from '../../../src/domain/destinations/keys';
import { destinationChangesSchema } from '../../../src/domain/destinations/schemas';

const sent = (values, way) => JSON.parse(JSON.stringify(requestFrom(values, way)));

describe('a destination’s request', () => {
  const typed = {
    ...valuesOf(undefined, 'server'),
    ...{ name: 'A', host: 'a.example', username: 'a', password: 'b', remote_path: 'in' },
    ...{ to: 'a@b.example', subject: 'Hi', remote: 's3', expires_at: '2030-01-01T12:00' },
  };

  it.each(['server', 'gallery', 'mail', 'rclone'])('for %s has only that way’s keys', (way) => {
    const request = sent(typed, way);
    expect(withKeysOf(way, request)).toEqual(request);
    expect(destinationChangesSchema.safeParse(request).error).toBeUndefined();
  });

  it('leaves a size and an embargo alone unless they were edited, and can take them away', () => {
    expect(sent({ name: 'B' }, 'server')).toEqual({ name: 'B' });
    expect(sent({ size: sizeValuesOf(null), not_before: '', delay_minutes: '' }, 'server')).toEqual(
      { image: null, not_before: null, delay_minutes: 0 },
    );
  });
});

describe('a size', () => {
  const sizeFor = (values) => sizeRequestFrom({ ...sizeValuesOf(null), ...values });

  it('is read as people write it', () => {
    expect(sizeFor({ longEdge: '2,048 px', megabytes: '1,5' })).toEqual({
      long_edge: 2048,
      max_bytes: 1_500_000,
    });
  });

  it.each(['0', '-1', 'much', '5000', '1,500'])('is refused with %s MB', (megabytes) => {
    expect(() => sizeFor({ megabytes })).toThrow('from 0.01 to 2000');
  });

  it('comes back from the form to the byte', () =>
    fc.assert(
      fc.property(fc.integer({ min: 10_000, max: 2e9 }), (max_bytes) => {
        expect(sizeRequestFrom(sizeValuesOf({ max_bytes }))).toEqual({ max_bytes });
      }),
    ));
});

describe('a local time', () => {
  it.each(['2030-01-15T18:30:00.000Z', '2030-07-15T00:00:00.000Z'])('keeps %s', (at) => {
    expect(zonedTimeFrom(localTimeOf(at), 'not_before')).toBe(at);
  });

  it.each([UNFINISHED, '0026-01-01T10:00', '20266-01-01T10:00'])('is refused as %s', (local) => {
    expect(() => zonedTimeFrom(local, 'not_before')).toThrow('both the day and the time');
  });
});

describe('destinations without a login', () => {
  const destinations = [
    { bundle_id: 1, name: 'Club', destination_type: 'gallery' },
    { bundle_id: 2, name: 'Sponsor', destination_type: 'gallery' },
    { bundle_id: 2, name: 'Club', destination_type: 'gallery' },
    { bundle_id: 1, name: 'Paper', destination_type: 'mail', to: 'a@b.example' },
    { bundle_id: 2, name: 'Paper', destination_type: 'mail', to: 'c@d.example' },
    { bundle_id: 1, name: 'Vault', destination_type: 'rclone', remote: 's3' },
  ].map((each, index) => ({ ...BLANKS, id: index + 1, updated_at: '', ...each }));

  it('say where their pictures go', () => {
    expect([0, 3, 5].map((index) => placeInWords(destinations[index]))).toEqual([
      'Gallery link',
      'Mail to a@b.example',
      'Cloud storage · s3',
    ]);
  });

  it('are not taken for one agency', () => {
    expect(agenciesOf(destinations).map(idsOf)).toEqual([[1, 3], [2], [4], [5], [6]]);
  });

  it('are not offered as a recipient', () => {
    const bundles = [1, 2].map((id) => ({ id, owner_id: 1 }));
    expect(loginGroupsOf({ id: 1 }, bundles, destinations, [])).toEqual([]);
  });
});

describe('an embargo', () => {
  const jobWith = (...statuses) => ({
    ...{ status: 'processing', error: null, near_misses: [] },
    distributions: statuses.map((status) => ({ status })),
  });

  it.each([
    [['scheduled'], 'Under embargo', false],
    [['scheduled', 'pending'], 'On its way', true],
    [['scheduled', 'delivered'], '1 of 2 delivered', false],
  ])('with %j reads "%s", and has a retry: %s', (statuses, words, hasRetry) => {
    expect(progressOf(jobWith(...statuses))).toEqual({ tone: 'busy', words });
    expect(hasMoreToSend(jobWith(...statuses))).toBe(hasRetry);
  });

  it('is named only while it holds something back', () => {
    const not_before = '2020-01-01T00:00:00.000Z';
    expect(embargoInWords({ not_before, delay_minutes: 0 })).toBe('');
    expect(embargoInWords({ not_before, delay_minutes: 1 })).toBe('1 minute after the upload');
  });

  it('is kept by a copy if it counts from the upload', () => {
    expect(notCopied([{ name: 'A', not_before: null, delay_minutes: 10 }])).toEqual([]);
  });
});

it('tells an editor the size and the subject, cut to a phone’s room', () => {
  const forecast = { destination_name: 'Paper', outcome: 'send', width: 2048, height: 1365 };
  expect(linesOf([{ ...forecast, subject: 'x'.repeat(250) }]).map(({ words }) => words)).toEqual([
    'Goes to Paper',
    `Paper: 2,048 × 1,365 px, subject “${'x'.repeat(60)}…”`,
  ]);
});
