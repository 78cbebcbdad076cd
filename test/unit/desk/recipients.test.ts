import { groupsOf } from '../../../src/desk/board/problem-groups';
import { chosenIn } from '../../../src/desk/deliveries/address';
import { loginGroupsOf } from '../../../src/desk/recipients/login-groups';

describe('a recipient’s problems in two bundles', () => {
  it.each([
    ['outage', 'unreachable', 7, 1],
    ['failed', 'login_refused', 7, 1],
    ['failed', 'folder', 7, 2],
    ['held', 'requirements', 7, 2],
    ['paused', null, 7, 2],
    ['outage', 'unreachable', null, 2],
  ])('%s for %s at recipient %s are %i', (kind, cause, recipient_id, expected) => {
    const problems = ['a', 'b'].map((trouble) => ({ trouble, kind, cause, recipient_id }));
    expect(groupsOf(problems)).toHaveLength(expected);
  });
});

describe('destinations that share a login', () => {
  const login = { destination_type: 'ftp', host: 'wire.example', port: 21, username: 'lee' };
  const bundles = [1, 1, 2].map((owner_id, index) => ({ id: index + 1, owner_id }));
  const destinations = bundles.map(({ id }) => ({
    ...login,
    id,
    bundle_id: id,
    recipient_id: null,
    updated_at: `2026-01-0${id}`,
  }));
  const idsFor = (me, recipients = []) =>
    loginGroupsOf(me, bundles, destinations, recipients).map((group) =>
      group.destinations.map(({ id }) => id),
    );

  it('are offered newest first, and never across owners', () => {
    expect(idsFor({ id: 9, is_admin: true })).toEqual([[2, 1]]);
  });

  it('are offered alone only to join their owner’s recipient', () => {
    expect(idsFor({ id: 2 })).toEqual([]);
    expect(idsFor({ id: 2 }, [{ ...login, owner_id: 2 }])).toEqual([[3]]);
  });
});

describe('the days of the list of deliveries', () => {
  it.each([
    ['', new Date(2028, 1, 10), '2028-02-01', '2028-02-29'],
    ['period=last', new Date(2026, 0, 31), '2025-12-01', '2025-12-31'],
    ['period=last', new Date(2026, 2, 31), '2026-02-01', '2026-02-28'],
    ['period=constructor', new Date(2026, 3, 1), '2026-04-01', '2026-04-30'],
    ['period=all&from=2026-05-02', new Date(), '2026-05-02', ''],
  ])('for "%s"', (search, today, from, to) => {
    expect(chosenIn(search, today)).toMatchObject({ from, to });
  });
});
