import {
  createUser,
  deleteUser,
  evolveUsers,
  NO_USERS,
  updateUser,
} from '../../../src/domain/users/decider';

const at = '2026-02-14T18:00:00.000Z';
const settings = (username, isAdmin = false) => ({
  username,
  ftpUsername: `${username}_ftp`,
  isAdmin,
  defaultBundleId: null,
  passwordHash: 'a',
  ftpPasswordHash: 'b',
});
const given = (...commands) =>
  commands.reduce((users, command) => command(users).reduce(evolveUsers, users), NO_USERS);
const create =
  (...args) =>
  (users) =>
    createUser(users, settings(...args), at);

test('an id is not used again after a deletion', () => {
  const users = given(
    create('admin', true),
    create('ana'),
    (state) => deleteUser(state, 2, at),
    create('ana'),
  );
  expect(users.all.map(({ id }) => id)).toEqual([1, 3]);
});

test('a name is taken whatever its case or Unicode form', () => {
  const users = given(create('Zoë'), create('ben'));
  expect(() => createUser(users, settings('zoe\u0308'), at)).toThrow(
    'The user name "Zoë" is taken',
  );
  expect(() => updateUser(users, 2, { ftpUsername: 'ZOË_FTP' }, at)).toThrow('FTP user name');
  expect(updateUser(users, 2, { username: 'Ben' }, at)).toHaveLength(1);
});

test('an admin can go only while another is left', () => {
  const users = given(create('admin', true), create('ana', true), (state) =>
    updateUser(state, 1, { isAdmin: false }, at),
  );
  expect(() => deleteUser(users, 2, at)).toThrow('last admin');
  expect(() => updateUser(users, 2, { isAdmin: false }, at)).toThrow('last admin');
});

test('a repeated update decides nothing, and only the API password starts a new epoch', () => {
  const change = (changes) => (users) => updateUser(users, 1, changes, at);
  const users = given(
    create('ana'),
    change({ ftpPasswordHash: 'c' }),
    change({ passwordHash: 'd' }),
  );
  expect(users.all[0].passwordEpoch).toBe(1);
  expect(change({ passwordHash: 'd', username: undefined })(users)).toEqual([]);
});
