import {
  deleteBundle,
  deleteDestination,
  evolveBundle,
  handOver,
  updateBundle,
} from '../../../src/domain/bundles/decider';
import { updateDestination } from '../../../src/domain/destinations/decider';

const at = '2026-02-14T18:00:00.000Z';
const toAll = (...ids) => ({
  version: 1,
  rules: [{ type: 'distribute_all', destination_ids: ids }],
});
const bundle = [
  {
    type: 'BundleCreated',
    at,
    bundleId: 3,
    settings: { name: 'A', ownerId: 2, editorIds: [4], memberIds: [2, 4], rules: toAll(7, 8) },
  },
  ...[7, 8].map((destinationId) => ({
    type: 'DestinationCreated',
    at,
    bundleId: 3,
    destinationId,
    settings: { name: 'Wire', port: 21 },
  })),
].reduce(evolveBundle, undefined);
const after = (events) => events.reduce(evolveBundle, bundle);

test("rules may name only the bundle's own destinations", () => {
  expect(after(updateBundle(bundle, { rules: toAll(8) }, at)).rules).toEqual(toAll(8));
  expect(() => updateBundle(bundle, { rules: toAll(9) }, at)).toThrow(
    'rules.rules[0].destination_ids[0]',
  );
});

test('an update records only what differs', () => {
  expect(updateBundle(bundle, { name: 'A', rules: toAll(7, 8) }, at)).toEqual([]);
  expect(updateDestination(bundle.destinations[0], { name: 'Wire', port: 2121 }, at)).toEqual([
    { type: 'DestinationUpdated', at, bundleId: 3, destinationId: 7, changes: { port: 2121 } },
  ]);
});

test('a destination and its place in the rules go in one step', () => {
  expect(after(deleteDestination(bundle, 7, at))).toMatchObject({
    rules: toAll(8),
    destinations: [{ id: 8 }],
  });
});

test('a deleted bundle has no destinations, and remembers who may read its jobs', () => {
  expect(after(deleteBundle(bundle, at))).toMatchObject({
    deleted: true,
    destinations: [],
    ownerId: 2,
  });
});

test('a leaver is replaced as owner and dropped as member', () => {
  expect(after(handOver(bundle, 2, 1, at))).toMatchObject({ ownerId: 1, memberIds: [4] });
  expect(after(handOver(bundle, 4, 1, at))).toMatchObject({
    ownerId: 2,
    memberIds: [2],
    editorIds: [],
  });
});
