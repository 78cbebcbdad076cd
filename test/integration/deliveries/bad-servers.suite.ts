import { ADMIN_FTP } from '../../support/imagebundle';
import { pictureStudio } from '../../support/pictures';
import { RawFtpClient } from '../../support/raw-ftp-client';
import { scriptedAgencies } from '../../support/scripted-agencies';
import { IN_USE, refusing, uploadGate } from '../../support/scripted-ftp';
import { waitFor } from '../../support/wait';
import { server } from './server';

const { open, bundleFor } = scriptedAgencies();
const { picture } = pictureStudio();

async function agencyWith(quirks, destination = {}) {
  const agency = await open(quirks);
  const bundle = await bundleFor(server.admin, [agency], { destination });
  const jobs = () => server.admin.get(`/api/jobs?bundle_id=${bundle.id}`);
  return {
    agency,
    bundle,
    upload: async (name, bytes?) =>
      server.upload(`${bundle.folder}/${name}`, bytes ?? (await picture())),
    deliveries: async () => (await jobs()).reverse().map(({ distributions }) => distributions[0]),
    settled: async (count) =>
      (await server.admin.settledJobs(bundle.id, count)).map(
        ({ distributions }) => distributions[0],
      ),
  };
}

/** Gives the reply for this long after it is first asked. */
function forAWhile(ms, pattern, reply) {
  let until;
  return (verb, argument) => {
    if (!pattern.test(`${verb} ${argument}`)) return undefined;
    return Date.now() < (until ??= Date.now() + ms) ? reply : undefined;
  };
}

// Each has an agency of its own, and most of their time is the product's own waiting.
test.concurrent('names that always get 451 make no outage, and others go before them', async () => {
  const gate = uploadGate();
  const { agency, bundle, upload, deliveries } = await agencyWith(
    { answer: refusing(/^STOR bad/, '451 Local error'), midUpload: gate.midUpload },
    { max_connections: 1, temp_name: false },
  );
  for (const number of [1, 2, 3, 4]) await upload(`bad${number}.jpg`);
  await waitFor(async () => (await deliveries()).filter((each) => each?.attempts > 0).length === 4);
  await upload('first.jpg');
  await waitFor(() => gate.held.length === 1);
  // So all four are in the queue, and the next picture is behind them.
  await server.admin.post(`${bundle.urls[0]}/retry`);
  await upload('second.jpg');
  await waitFor(async () => (await deliveries())[5]?.status === 'pending');
  agency.commands.length = 0;
  gate.release();
  await waitFor(() => agency.files.has('/second.jpg'));
  expect(agency.commands.find((line) => line.startsWith('STOR'))).toBe('STOR second.jpg');
  agency.quirks.answer = undefined;
  await waitFor(async () => (await deliveries()).every(({ status }) => status === 'delivered'));
});

test.concurrent.each([
  ['STOR for 3 s', () => forAWhile(3000, /^STOR/, IN_USE)],
  ['RNTO and DELE for 2 s', () => forAWhile(2000, /^(RNTO|DELE)/, IN_USE)],
])('a 550 to %s passes, with one copy and temporary names still on', async (_, answer) => {
  let copies = 0;
  const { agency, upload, settled } = await agencyWith({
    answer: answer(),
    midUpload: () => void copies++,
  });
  await upload('a.jpg');
  await settled(1);
  await upload('b.jpg');
  expect(await settled(2)).toMatchObject(Array(2).fill({ status: 'delivered' }));
  expect([agency.names(), copies]).toEqual([['/a.jpg', '/b.jpg'], 2]);
  expect(agency.commands).toContain('RNTO b.jpg');
});

test.concurrent('a refusal that stays fails the picture after three more tries', async () => {
  const { upload, settled } = await agencyWith({ answer: refusing(/^STOR/, '550 Denied') });
  await upload('a.jpg');
  expect(await settled(1)).toMatchObject([
    { status: 'failed', attempts: 4, error: 'Transfer failed: 550 Denied' },
  ]);
});

test.concurrent('one 530 for a password that has just worked fails nothing', async () => {
  const { agency, upload, settled } = await agencyWith({});
  await upload('a.jpg');
  await settled(1);
  agency.quirks.answer = refusing(/^PASS/, '530 Login incorrect.', 1);
  agency.hangUp();
  await upload('b.jpg');
  expect([(await settled(2))[1].status, agency.count('PASS')]).toEqual(['delivered', 3]);
});

test.concurrent(
  'a wrong password costs 20 pictures one login, and each retry one more',
  async () => {
    const { agency, bundle, upload, settled } = await agencyWith({ password: 'changed' });
    const bytes = await picture();
    for (let number = 0; number < 20; number++) await upload(`${number}.jpg`, bytes);
    const failed = Array(20).fill({
      status: 'failed',
      error: 'Login failed: 530 Login incorrect.',
    });
    expect([await settled(20), agency.count('PASS')]).toMatchObject([failed, 1]);
    await server.admin.post(`${bundle.urls[0]}/retry`);
    expect([await settled(20), agency.count('PASS')]).toMatchObject([failed, 2]);

    agency.quirks.password = 'right';
    const [{ id }] = await server.admin.get(`/api/jobs?bundle_id=${bundle.id}`);
    await server.admin.post(`/api/jobs/${id}/retry`);
    expect((await server.admin.settledJob(id)).status).toBe('completed');
  },
);

test.concurrent(
  'after two copies without a confirmation it fails, and says that it may have arrived',
  async () => {
    const quirks = { takesFiles: true, hangsUpAfter: (verb) => verb === 'STOR' };
    const { agency, upload, settled } = await agencyWith(quirks, { temp_name: false });
    await upload('a.jpg');
    expect(await settled(1)).toMatchObject([
      { status: 'failed', error: expect.stringContaining('may have arrived') },
    ]);
    expect(agency.taken).toHaveLength(2);
  },
);

test.concurrent('a name with _ for a refused character overwrites no other picture', async () => {
  const { agency, upload, settled } = await agencyWith({
    answer: refusing(/:/, '550 The parameter is incorrect.'),
  });
  await upload('Final 2_1.jpg');
  await settled(1);
  await upload('Final 2:1.jpg');
  expect((await settled(2))[1]).toMatchObject({ attempts: 1, remote_path: '/Final 2_1_2.jpg' });
  expect(agency.names()).toEqual(['/Final 2_1.jpg', '/Final 2_1_2.jpg']);
});

test.concurrent(
  'connections are opened while the camera is still sending, but none to a paused agency',
  async () => {
    const agencies = [await open(), await open(), await open()];
    const bundle = await bundleFor(server.admin, agencies);
    await bundle.sendTo(bundle.ids.slice(0, 2));
    await server.admin.put(bundle.urls[1], { enabled: false });
    const camera = await RawFtpClient.connect(server.settings.FTP_PORT);
    await camera.send(`USER ${ADMIN_FTP.user}`);
    await camera.send(`PASS ${ADMIN_FTP.password}`);
    const data = await camera.begin(`STOR ${bundle.folder}/a.jpg`);
    await waitFor(() => agencies[0].count('PWD') === 1);
    data.end(await picture());
    await waitFor(() => agencies[0].files.has('/a.jpg'));
    camera.close();
    expect(agencies.map(({ connections }) => connections.made)).toEqual([1, 0, 0]);
  },
);

test.concurrent(
  'names that a charset makes the same overwrite nothing, and a resend keeps its name',
  async () => {
    const { agency, bundle, upload, settled } = await agencyWith(
      {},
      { charset: 'cp1252', on_name_clash: 'overwrite' },
    );
    for (const name of ['東京.jpg', '大阪.jpg', 'a b.jpg']) await upload(name);
    await settled(3);
    const [{ id }] = await server.admin.get(`/api/jobs?bundle_id=${bundle.id}`);
    agency.quirks.answer = refusing(/^RNTO/, '553 Bad name', 1);
    await server.admin.post(`/api/jobs/${id}/retry`, { resend: bundle.ids });
    await settled(3);
    expect(agency.names()).toEqual(['/__.jpg', '/___2.jpg', '/a b.jpg']);
  },
);

test.concurrent(
  'a new password is used at once while the old one still has tries left',
  async () => {
    const { agency, bundle, upload, settled } = await agencyWith({});
    await upload('a.jpg');
    await settled(1);
    agency.quirks.password = 'changed';
    agency.hangUp();
    for (const name of ['b.jpg', 'c.jpg', 'd.jpg']) await upload(name);
    await waitFor(() => agency.count('PASS') >= 4);
    await server.admin.put(bundle.urls[0], { password: 'changed' });
    expect(await settled(4)).toMatchObject(Array(4).fill({ status: 'delivered' }));
  },
);

test('the settings for old servers are saved, and a folder must fit its charset', async () => {
  const { bundle } = await agencyWith({});
  const put = (changes) => server.admin.request('PUT', bundle.urls[0], changes);
  expect(await server.admin.get(bundle.urls[0])).toMatchObject({
    charset: 'utf8',
    old_algorithms: false,
  });
  const pins = (count) =>
    Array.from({ length: count }, (_, digit) => String(digit).repeat(64)).join(' ');
  const settings = {
    charset: 'cp1252',
    old_algorithms: true,
    remote_path: '/Fußball',
    fingerprint: pins(2),
  };
  expect((await put(settings)).body).toMatchObject(settings);
  expect((await put({ fingerprint: pins(4) })).body.fingerprint.split(' ')).toHaveLength(4);
  for (const [changes, detail] of [
    [{ remote_path: '/Łódź' }, /^remote_path: has characters that cp1252 cannot spell/],
    [{ charset: 'cp1251' }, /^remote_path: /],
    [{ charset: 'windows' }, /^charset: /],
    [{ fingerprint: pins(5) }, /^fingerprint: may be four/],
  ])
    expect((await put(changes)).body).toMatchObject({
      status: 422,
      detail: expect.stringMatching(detail),
    });
});
