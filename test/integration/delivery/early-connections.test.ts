import { courierBench } from '../../support/courier';
import { refusing, uploadGate } from '../../support/scripted-ftp';
import { waitFor } from '../../support/wait';

const { scripted, parcel } = courierBench();
const DISTANT = { distantMs: 0 };

test.each([
  ['near', {}, ['EPSV', 'STOR', 'SIZE', 'RNFR', 'RNTO']],
  ['distant', DISTANT, ['STOR', 'SIZE', 'RNFR', 'RNTO']],
])('a picture for a %s server finds its connection ready', async (_, timing, verbs) => {
  const { server, courier } = await scripted({}, { remotePath: 'in' }, timing);
  await courier.prepare();
  await courier.prepare();
  server.commands.length = 0;
  await courier.send(parcel('a.jpg'));
  expect([server.verbs(), server.connections.made]).toEqual([verbs, 1]);
});

test('a picture that comes meanwhile waits for that connection, and opens no other', async () => {
  const { server, courier } = await scripted();
  await Promise.all([courier.prepare(), courier.send(parcel('a.jpg'))]);
  expect([server.names(), server.connections.made]).toEqual([['/a.jpg'], 1]);
});

test('it stays within the cap, and takes no connection from a picture', async () => {
  const gate = uploadGate();
  const { server, courier } = await scripted(gate);
  await Promise.all(['a', 'b', 'c', 'd'].map((remotePath) => courier.prepare({ remotePath })));
  const sending = ['a', 'b'].map((remotePath) =>
    courier.send(parcel(`${remotePath}.jpg`), { remotePath }),
  );
  await waitFor(() => gate.held.length === 2);
  await courier.prepare();
  gate.release();
  await Promise.all(sending);
  expect(server.connections).toMatchObject({ made: 2, peak: 2 });
});

test.each([
  ['refuses the login', { password: 'another' }],
  ['is down', { greeting: '421 Maintenance' }],
])('a server that %s is asked once', async (_, quirks) => {
  const { server, courier } = await scripted(quirks);
  await courier.prepare();
  await courier.prepare();
  expect(server.connections.made).toBe(1);
});

test('a data connection that the server has forgotten is replaced, in the same mode', async () => {
  const answer = refusing(/^STOR/, '425 Use PASV first', 1);
  const { server, courier } = await scripted({ answer }, {}, DISTANT);
  await courier.prepare();
  await courier.send(parcel('a.jpg'));
  expect([server.names(), server.count('EPSV'), server.count('PASV')]).toEqual([['/a.jpg'], 2, 0]);
});

test('a data connection that is reset while it waits costs nothing else', async () => {
  const { server, courier } = await scripted({}, {}, DISTANT);
  await courier.prepare();
  await waitFor(() => server.resetDataConnections() === 1);
  await courier.test({ username: 'other' });
  await courier.send(parcel('a.jpg'));
  expect([server.names(), server.connections.made]).toEqual([['/a.jpg'], 2]);
});

test('a server that drops the second of two commands is sent one at a time from then on', async () => {
  const answer = refusing(/^RNFR/, null, 1);
  const { server, courier } = await scripted({ answer }, {}, { ...DISTANT, stallMs: 2000 });
  const picture = parcel('a.jpg');
  await expect(courier.send(picture)).rejects.toMatchObject({ retryable: true });
  server.quirks.keepsBytes = () => 900;
  await expect(courier.send(picture)).rejects.toThrow('only 900');
  expect(server.count('RNFR')).toBe(1);
});
