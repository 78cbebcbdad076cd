import { courierBench } from '../../support/courier';
import { answering, uploadGate } from '../../support/scripted-ftp';
import { waitFor } from '../../support/wait';

const { scripted, parcel, parcels } = courierBench();
const isTemporary = (name) => name.endsWith('.part');
const temporaryUploads = ({ commands }) => commands.filter((line) => /^STOR .*\.part$/.test(line));

test('a poller never finds a JPEG name on half a picture', async () => {
  const gate = uploadGate();
  const { server, courier, has } = await scripted({ midUpload: gate.midUpload });
  const picture = parcel('DSC_0001.JPG', 2_000_000);
  const sending = courier.send(picture);
  await waitFor(() => gate.held.length === 1);
  expect(server.names()).toEqual([expect.not.stringMatching(/\.jpe?g/i)]);
  gate.release();
  await sending;
  expect(server.names()).toEqual(['/DSC_0001.JPG']);
  expect(has('/DSC_0001.JPG', picture)).toBe(true);
});

test.each([
  [true, ['EPSV', 'STOR', 'SIZE', 'RNFR', 'RNTO']],
  [false, ['EPSV', 'STOR', 'SIZE']],
])('with tempName %s a picture on a warm connection takes %j', async (tempName, verbs) => {
  const { server, courier } = await scripted({}, { tempName, remotePath: 'in/sport' });
  await courier.send(parcel('a.jpg'));
  server.commands.length = 0;
  await courier.send(parcel('b.jpg'));
  expect(server.verbs()).toEqual(verbs);
});

test.each([true, false])('a correction gets past a ban on overwriting (%s)', async (tempName) => {
  const { server, courier, has } = await scripted({ noOverwrite: true }, { tempName });
  const correction = parcel('a.jpg');
  await courier.send(parcel('a.jpg'));
  await courier.send(correction);
  expect(server.names()).toEqual(['/a.jpg']);
  expect(has('/a.jpg', correction)).toBe(true);
  expect(temporaryUploads(server)).toHaveLength(tempName ? 2 : 0);
});

test('two versions sent at once land whole and in order', async () => {
  const { courier, has } = await scripted();
  await courier.send(parcel('warm.jpg'));
  const versions = [parcel('a.jpg', 3_000_000), parcel('a.jpg')];
  await Promise.all(versions.map((version) => courier.send(version)));
  expect(has('/a.jpg', versions[1])).toBe(true);
});

test.each([
  ['has no rename', answering({ RNFR: '502 Not implemented' }), 0],
  ['refuses the new name', answering({ RNTO: '550 Permission denied' }), 0],
  ['allows no rename or delete', answering({ RNFR: '550 Denied', DELE: '550 Denied' }), 1],
  [
    'takes only .jpg names',
    (verb, name) => (verb === 'STOR' && !name.endsWith('.jpg') ? '553 Bad name' : undefined),
    0,
  ],
])('a server that %s gets real names, and is asked once', async (_what, answer, strays) => {
  const { server, courier, has } = await scripted({ answer }, { maxConnections: 4 });
  const pictures = parcels(8);
  await Promise.all(pictures.map((picture) => courier.send(picture)));
  expect(pictures.every((picture) => has(`/${picture.remoteName}`, picture))).toBe(true);
  expect(server.names().filter(isTemporary)).toHaveLength(strays);
  expect(temporaryUploads(server)).toHaveLength(1);
  expect(courier.logged.join()).toContain('using real names');
});

test.each(['550 No such file', '450 File unavailable'])(
  'a server that takes each file at the 226 and then says "%s" gets one copy of each',
  async (RNFR) => {
    const answer = answering({ RNFR, SIZE: '550 Denied', LIST: '550 Denied' });
    const { server, courier } = await scripted({ takesFiles: true, answer });
    const pictures = parcels(6);
    await Promise.all(pictures.map((picture) => courier.send(picture)));
    const paths = server.taken.map(({ path }) => path);
    expect(paths.filter(isTemporary)).toHaveLength(1);
    expect(paths.filter((path) => !isTemporary(path)).sort()).toEqual(
      pictures.map(({ remoteName }) => `/${remoteName}`),
    );
  },
);

test('a rename that is busy is retried under the same temporary name', async () => {
  const { server, courier } = await scripted({ answer: answering({ RNTO: '450 File busy' }) });
  const picture = parcel('a.jpg');
  await expect(courier.send(picture)).rejects.toMatchObject({
    message: 'Transfer failed: renaming to a.jpg: 450 File busy',
    retryable: true,
  });
  server.quirks.answer = undefined;
  await courier.send(picture);
  expect(server.names()).toEqual(['/a.jpg']);
  expect(server.commands).not.toContain('STOR a.jpg');
});

test('a rename that is busy for ever gives way to the real name', async () => {
  const { server, courier } = await scripted({ answer: answering({ RNTO: '451 Failure' }) });
  const picture = parcel('a.jpg');
  const again = { ...picture, retry: { isLast: false } };
  for (const attempt of [picture, again, again])
    await expect(courier.send(attempt)).rejects.toMatchObject({ retryable: true });
  await courier.send(again);
  expect([server.names(), temporaryUploads(server).length]).toEqual([['/a.jpg'], 1]);
});

test.each([
  ['552 Quota exceeded', false],
  ['452 Insufficient storage', true],
  ['550 Permission denied', false],
])('"%s" for every name does not turn temporary names off', async (STOR, retryable) => {
  const { server, courier } = await scripted({ answer: answering({ STOR }) });
  await expect(courier.send(parcel('a.jpg'))).rejects.toMatchObject({
    step: 'transfer',
    message: `Transfer failed: ${STOR}`,
    retryable,
  });
  server.quirks.answer = undefined;
  await courier.send(parcel('b.jpg'));
  expect(server.commands).toContain('RNTO b.jpg');
});

test('the part that a full server kept under the real name is removed', async () => {
  const quirks = { storedReply: '552 Quota exceeded', answer: answering({ SIZE: '213 512' }) };
  const { server, courier } = await scripted(quirks, { tempName: false });
  await expect(courier.send(parcel('a.jpg'))).rejects.toMatchObject({ retryable: false });
  expect(server.names()).toEqual([]);
});
