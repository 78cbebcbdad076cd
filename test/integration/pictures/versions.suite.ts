import { matches, onlyFor, person } from './match';
import { server } from './server';

// Which version is current, after a second change of mind.

const openMatch = matches();
const pause = (match, isPaused = true) => server.admin.put(match.urls[0], { enabled: !isPaused });
const isCurrent = async (match, id) => (await match.job(id)).replaced_by === null;

test('a withdrawal leaves the correction current, where neither version has arrived', async () => {
  const match = await openMatch([{}], { destination: { enabled: false } });
  const [wrong, right] = [await match.upload('Wrong'), await match.upload('Right')];
  await match.until(wrong, 'superseded');
  await match.act(right, 'withdraw');
  await match.act(right, 'restore');
  await pause(match, false);
  expect(await isCurrent(match, right)).toBe(true);
  await match.act(right, 'retry');
  await match.settled(right);
  expect(await match.received()).toEqual([['Right']]);
});

test('a correction that was uploaded during a withdrawal can be sent after it', async () => {
  const match = await openMatch([{}]);
  const wrong = await match.upload('Wrong');
  await match.settled(wrong);
  await match.act(wrong, 'withdraw');
  const right = await match.upload('Right');
  await match.act(right, 'restore');
  expect((await match.act(right, 'send', { destination_ids: match.ids })).status).toBe(202);
  await match.settled(right);
  expect([await match.received(), await isCurrent(match, right)]).toEqual([
    [['Wrong', 'Right']],
    true,
  ]);
});

test('a correction with nothing left to send can be cancelled too', async () => {
  const match = await openMatch([{}], { destination: { enabled: false } });
  await onlyFor(match, 'Kok', 0);
  const first = await match.upload('First', person('Kok'));
  const second = await match.upload('Second', person('Kok'));
  const unrouted = await match.upload('Third');
  await match.until(second, 'cancelled');
  await match.act(unrouted, 'cancel');
  expect(await isCurrent(match, second)).toBe(true);
  await match.act(second, 'cancel');
  await pause(match, false);
  await match.act(first, 'retry');
  await match.settled(first);
  expect(await match.received()).toEqual([['First']]);
});

test('a correction that is cancelled at once does not let the wrong name go', async () => {
  const match = await openMatch([{}], { destination: { enabled: false } });
  const wrong = await match.upload('Wrong');
  await match.until(wrong, 'pending');
  await match.act(await match.upload('Right'), 'cancel');
  await pause(match, false);
  expect(await match.settled(wrong)).toEqual(['cancelled']);
});

test('a cancel stops an earlier upload of the file where duplicates are delivered, but not a colleague’s', async () => {
  const ned = await server.addUser('ned');
  const settings = { duplicates: 'deliver', member_ids: [ned.id] };
  const match = await openMatch([{}], { ...settings, destination: { enabled: false } });
  const first = await match.upload('Kok');
  await match.act(await match.upload('Kok', { login: ned.ftp }), 'cancel', {}, ned.api);
  await match.until(first, 'pending');
  await match.act(await match.upload('Kok'), 'cancel');
  expect(await match.settled(first)).toEqual(['cancelled']);
});

test('a change of `duplicates` leaves the versions in their order', async () => {
  const match = await openMatch([{}], { destination: { enabled: false } });
  await match.upload('Wrong');
  const right = await match.upload('Right');
  await match.settled(await match.upload('Wrong'));
  await server.admin.put(`/api/bundles/${match.id}`, { duplicates: 'deliver' });
  await pause(match, false);
  await match.settled(right);
  expect(await match.received()).toEqual([['Right']]);
});

test('the prefix counts in the requirements, and is never the whole caption', async () => {
  const requirements = [{ field: 'caption', operator: 'max_length', value: 8 }];
  const match = await openMatch([{}], {
    destination: { requirements, correction_prefix: 'CORRECTION: ' },
  });
  await match.settled(await match.upload('Kok'));
  expect(await match.settled(await match.upload('Leerdam'))).toEqual(['held']);
  await server.admin.put(match.urls[0], { requirements: [] });
  await match.settled(await match.upload());
  expect(await match.received()).toEqual([['Kok', undefined]]);
});
