import { readFileSync } from 'node:fs';
import { UPCASTS } from '../../../src/domain/catalogue';
import { createApplication } from '../../../src/server/wiring';
import { openCore } from '../../support/core';
import { scratchFolders } from '../../support/scratch';

const samples = readFileSync('test/fixtures/events.jsonl', 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));
const admin = { id: 1, isAdmin: true };
let core, app;

afterAll(() => core.stop());
const folder = scratchFolders()();

beforeAll(async () => {
  core = await openCore(folder, { rootKey: 'the key of the stored samples' });
  const { stores } = core;
  for (const { stream, ...event } of samples) {
    await stores.events.append(stream, (await stores.events.readStream(stream)).length - 1, [
      event,
    ]);
  }
  core.project();
  app = createApplication(core);
});

test('every version of every event has a stored sample', () => {
  const shapes = Object.entries(UPCASTS).flatMap(([type, steps]) =>
    [0, ...steps].map((_, index) => `${type} ${index + 1}`),
  );
  expect(new Set(samples.map(({ type, version }) => `${type} ${version}`))).toEqual(
    new Set(shapes),
  );
});

test('stored users, bundles and destinations open, with their passwords', async () => {
  expect((await app.queries.users.list(admin, {})).items).toMatchObject([
    { username: 'admin', default_bundle_id: 1 },
  ]);
  expect(await app.intake.logIn('admin_ftp', 'sample', '192.0.2.1')).toMatchObject({ userId: 1 });
  expect((await app.queries.bundles.list(admin, {})).items).toMatchObject([
    { id: 1, duplicates: 'same_name', editor_ids: [] },
    { id: 3, editor_ids: [1], review: null, code_delimiter: '=' },
    { id: 4, review: 'all', archived: false },
    { id: 5, archived: true },
  ]);
  const { destinations } = await core.streams.bundles.load(1);
  expect(destinations.map((each) => [each.id, core.endpoints.of(each).password]).sort()).toEqual(
    [1, 2, 3, 5].map((id) => [id, 'agency-password']),
  );
  expect(destinations.find(({ id }) => id === 1)).toMatchObject({
    charset: 'utf8',
    oldAlgorithms: false,
    correctionPrefix: null,
  });
  expect(destinations.find(({ id }) => id === 5)).toMatchObject({
    charset: 'cp1252',
    oldAlgorithms: true,
  });
  expect(await core.streams.ids.next('destination', '2026-02-15T00:00:00.000Z')).toBe(6);
});

test('stored jobs and uploads tell the same story', async () => {
  expect((await app.queries.jobs.list(admin, { bundle_id: 1 })).items).toMatchObject([
    { id: 'second', status: 'cancelled', replaced_by: null, withdrawn: false },
    {
      id: 'first',
      replaced_by: 'second',
      status: 'held',
      metadata: { caption: 'Müller wins' },
      distributions: [
        { status: 'delivered', attempts: 3, remote_path: '/in/a.jpg' },
        { status: 'superseded' },
        { status: 'held' },
        { status: 'cancelled' },
      ],
    },
  ]);
  const history = await app.queries.jobDetails.history(admin, 'first');
  expect(history.map(({ summary }) => summary)).toEqual(
    expect.arrayContaining(['Agency 1: rewrote caption', 'Agency 1: replayed from Temporal']),
  );
  expect((await app.queries.uploads.list(admin, {})).items.map(({ status }) => status)).toEqual([
    'accepted',
    'ignored',
    'accepted',
    'accepted',
  ]);
});

test('stored codes, edits and reviews open', async () => {
  expect(await app.captionFiles.listCodes(admin, 4)).toMatchObject([{ name: 'roster' }]);
  expect((await app.captionFiles.getCodes(admin, 4, 'roster')).codes).toEqual([
    { code: 'h10', replacements: ['Zoë Müller'] },
  ]);
  expect((await app.queries.jobs.list(admin, { bundle_id: 4 })).items).toMatchObject([
    { id: 'edit', edited_by: 'admin', edits: { caption: 'Zoë Müller' }, has_memo: true },
    { id: 'bare', status: 'review', edits: { city: 'Oslo' }, has_memo: true },
  ]);
});

test('stored recipients and alerts open', async () => {
  expect((await app.queries.recipients.list(admin, {})).items).toMatchObject([
    { id: 1, name: 'Northwire', has_password: true },
  ]);
  const linkOf = async (id) => (await app.queries.destinations.get(admin, id)).recipient_id;
  expect([await linkOf(1), await linkOf(10)]).toEqual([null, 1]);
  expect(await app.alertChannels.list(admin)).toMatchObject([
    { id: 1, bundle_id: 1, last_error: 'Connect failed' },
  ]);
  expect(await core.streams.outboxes.load(1)).toMatchObject({ topics: {}, alerts: [{ id: 'c' }] });
});

test('stored galleries, mail, remotes, sizes and embargoes open, and older destinations have none', async () => {
  expect((await app.queries.destinations.list(admin, { bundle_id: 5 })).items).toMatchObject([
    { destination_type: 'ftp', image: null, not_before: null, delay_minutes: 0, gallery_url: null },
    // Clients hold this link, so it must come out the same in every release.
    {
      delay_minutes: 10,
      gallery_url: 'https://desk.example.com/g/11-04181d1a7c3d32b25d46e5458b31d9278d22',
    },
    { to: 'desk@example.com', image: { long_edge: 2048, color: 'srgb' } },
    { remote: 's3', remote_path: 'pictures', not_before: '2026-03-01T00:00:00.000Z' },
  ]);
});
