import { matches } from './match';
import { server } from './server';

const openMatch = matches();
let editor, uploader, member, stranger, match;

beforeAll(async () => {
  [editor, uploader, member, stranger] = await Promise.all(
    ['edda', 'ulla', 'mia', 'sven'].map((name) => server.addUser(name)),
  );
  match = await openMatch([{}], { editor_ids: [editor.id], member_ids: [uploader.id, member.id] });
});

test('editors act on every picture, and members cannot send or restore even their own', async () => {
  const id = await match.upload('Kok', { login: uploader.ftp });
  await match.settled(id);
  const answers = async ({ api }) => {
    const statuses = [(await api.request('GET', `/api/jobs/${id}/picture`)).status];
    for (const action of ['send', 'retry', 'cancel', 'withdraw', 'restore']) {
      const body = action === 'send' ? { destination_ids: match.ids } : {};
      statuses.push((await match.act(id, action, body, api)).status);
    }
    return statuses;
  };
  expect(await answers(editor)).toEqual([200, 202, 202, 200, 200, 200]);
  expect(await answers(stranger)).toEqual(Array(6).fill(404));
  expect(await answers(member)).toEqual([200, 403, 403, 403, 403, 403]);
  expect(await answers(uploader)).toEqual([200, 403, 202, 200, 200, 403]);

  const history = await server.admin.get(`/api/jobs/${id}/events`);
  expect(history.map(({ summary }) => summary)).toEqual(
    expect.arrayContaining([
      'Agency 1: sent by hand by edda',
      'Retry requested by edda',
      'Withdrawn by ulla',
    ]),
  );
});

test('an editor uploads and retries a destination, but changes no setting', async () => {
  await match.settled(await match.upload('Hers', { seed: 2, login: editor.ftp }));
  const statusOf = async (...request) => (await editor.api.request(...request)).status;
  expect(await statusOf('POST', `${match.urls[0]}/retry`)).toBeLessThan(300);
  expect(await statusOf('PUT', match.urls[0], { enabled: false })).toBe(403);
  expect(await statusOf('PUT', `/api/bundles/${match.id}`, { name: 'Mine' })).toBe(403);
  const unknown = await server.admin.request('PUT', `/api/bundles/${match.id}`, {
    editor_ids: [9999],
  });
  expect(unknown.body.errors[0].path).toBe('editor_ids[0]');
});

test('a user sees the photographers of their own bundles, and filters by one', async () => {
  const names = async ({ api }) =>
    (await api.get('/api/photographers')).map(({ username }) => username);
  expect([await names(member), await names(stranger)]).toEqual([
    ['admin', 'edda', 'mia', 'ulla'],
    ['sven'],
  ]);
  expect(await member.api.get(`/api/jobs?user_id=${editor.id}`)).toMatchObject([
    { uploader: 'edda' },
  ]);
  expect(await stranger.api.get(`/api/jobs?user_id=${editor.id}`)).toEqual([]);
});

test.each([
  ['lodz wins', true],
  ['BJORN strasse dsc_77', true],
  ['final, gold', true],
  ['Łódź lost', false],
])('the search for %j finds it: %s', async (words, isFound) => {
  const tags = {
    'XMP-iptcExt:PersonInImage': 'Bjørn',
    'XMP-dc:Subject': 'Straße',
    'XMP-photoshop:Headline': 'Gold',
    'XMP-iptcExt:Event': 'Final',
  };
  await match.settled(await match.upload('Wins in Łódź', { name: 'DSC_77.jpg', seed: 3, tags }));
  const jobs = await member.api.get(`/api/jobs?latest=true&q=${encodeURIComponent(words)}`);
  expect(jobs).toHaveLength(isFound ? 1 : 0);
});

test('a deleted user is no longer an editor', async () => {
  await server.admin.delete(`/api/users/${editor.id}`);
  expect((await server.admin.get(`/api/bundles/${match.id}`)).editor_ids).toEqual([]);
});
