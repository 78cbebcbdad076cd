import fc from 'fast-check';
import { bundleFor } from '../../../src/domain/bundles/folders';
import { resolvePath } from '../../../src/ingest/paths';

const targets = { bundleIds: [1, 3], defaultBundleId: 1 };

test.each([
  ['/', 1],
  ['/DCIM/100CANON', 1],
  ['/bundles', 1],
  ['/Bundle_3', 3],
  ['bundle_3\\DCIM', 3],
  ['/bundle_3/bundle_1', 3],
  ['/bundle_3/bundle_99', 3],
  ['/photos/BUNDLE_3/day 1', 3],
])('a picture in %s goes to bundle %i', (folder, bundleId) => {
  expect(bundleFor(resolvePath('/', folder), targets)).toBe(bundleId);
});

test.each([
  'bundle_33',
  'bundle3',
  'Bundle 3',
  'bundle-3',
  'bundle_03',
  'bundle_3 ',
  'a/bundle_2/b',
  'bundle_',
])('%j never falls to the default bundle', (folder) => {
  expect(() => bundleFor(resolvePath('/', folder), targets)).toThrow(
    'is not one of your bundle folders. Upload to /bundle_1, /bundle_3',
  );
});

test('the advice fits a user with no bundle, and one with very many', () => {
  const many = Array.from({ length: 25 }, (_, index) => index + 1);
  expect(() => bundleFor('/', { bundleIds: [], defaultBundleId: null })).toThrow('no bundle yet');
  expect(() => bundleFor('/', { bundleIds: many, defaultBundleId: null })).toThrow(
    '/bundle_20 or one of 5 more',
  );
});

test('no path leads out of the home', () => {
  const typed = fc.string({ unit: fc.constantFrom('..', '.', '/', '\\', 'a') });
  fc.assert(
    fc.property(typed, (path) => {
      const resolved = resolvePath('/bundle_1', path);
      expect(resolved).toMatch(/^\/[^\\]*$/);
      expect(resolved.split('/')).not.toContain('..');
    }),
  );
});
