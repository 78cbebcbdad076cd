import { refusing, uploadGate } from '../../support/scripted-ftp';
import { waitFor } from '../../support/wait';
import { DOWN, matches, onlyFor, person } from './match';
import { server } from './server';

// Transfers after which we cannot know what the agency has.

const openMatch = matches();
const pictureOf = (id) => server.admin.get(`/api/jobs/${id}/picture`);
const inDoubt = (id) =>
  waitFor(async () => (await pictureOf(id)).has_it.at(-1)?.unconfirmed, 'a doubt on record');

/** It puts the next file in place, and goes down before it says so. */
function loseNextReply({ quirks }) {
  quirks.hangsUpAfter = (verb) => {
    if (verb === 'RNTO') Object.assign(quirks, DOWN, { hangsUpAfter: undefined });
    return verb === 'RNTO';
  };
}

test('a correction goes to an agency that may have the wrong name, though no rule chooses it', async () => {
  const match = await openMatch([{}]);
  await onlyFor(match, 'Kok', 0);
  loseNextReply(match.agencies[0]);
  await match.upload('Kok', person('Kok'));
  await waitFor(() => match.agencies[0].arrivals.length === 1, 'the first version');
  const correction = await match.upload('Leerdam', person('Leerdam'));
  await waitFor(async () => (await match.job(correction)).distributions.length > 0, 'its delivery');
  await match.mend(0);
  await match.settled(correction);
  expect(await match.received()).toEqual([['Kok', 'Leerdam']]);
  expect((await pictureOf(correction)).has_it).toEqual([
    expect.not.objectContaining({ unconfirmed: true }),
  ]);
});

test('a withdrawal names an agency that has not answered yet', async () => {
  const gate = uploadGate();
  const match = await openMatch([{ beforeStoredReply: gate.midUpload }], {
    destination: { temp_name: false },
  });
  const id = await match.upload('Kok');
  await inDoubt(id);
  expect((await match.act(id, 'withdraw')).body.has_it).toMatchObject([
    { remote_path: '/a.jpg', unconfirmed: true },
  ]);
  gate.release();
  await match.until(id, 'delivered');
  expect((await pictureOf(id)).has_it.map(({ unconfirmed }) => unconfirmed)).toEqual([undefined]);
});

test('the current version follows a cancelled one that may have arrived', async () => {
  const match = await openMatch([{}]);
  const first = await match.upload('First');
  await match.settled(first);
  loseNextReply(match.agencies[0]);
  const second = await match.upload('Second');
  await inDoubt(second);
  await match.act(second, 'cancel');
  await server.admin.settledJob(second);
  await waitFor(async () => (await match.job(first)).status === 'processing', 'another copy');
  await match.mend(0);
  await match.settled(first);
  expect(await match.received()).toEqual([['First', 'Second', 'First']]);
});

test('a file that was removed to make way for a cancelled correction is put back', async () => {
  const match = await openMatch([{ noOverwrite: true }]);
  const [agency] = match.agencies;
  await match.settled(await match.upload('First'));
  agency.quirks.answer = refusing(/^RNTO/, '553 Rename failed');
  const second = await match.upload('Second');
  await inDoubt(second);
  expect(agency.files.has('/a.jpg')).toBe(false);
  await match.act(second, 'cancel');
  await server.admin.settledJob(second);
  agency.quirks.answer = undefined;
  await match.mend(0);
  await waitFor(() => agency.files.has('/a.jpg'), 'the file');
  expect(await match.received()).toEqual([['First', 'First']]);
});
