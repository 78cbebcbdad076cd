import { drawPicture } from '../../../src/cli/demo/pictures';
import { ingestServers } from '../../support/ingest-server';

const start = ingestServers();
let picture, server, services, anna;

beforeAll(async () => (picture = await drawPicture()));
beforeEach(async () => {
  server = await start();
  services = server.services;
  anna = await server.logIn();
});

test('a home lists the bundles that its user has at that moment', async () => {
  await anna.upload('bundle_3/a.jpg', picture);
  expect(await anna.lines('NLST')).toEqual(['bundle_1', 'bundle_3']);
  services.users[0].bundleIds = [1, 7];
  expect(await anna.lines('NLST')).toEqual(['bundle_1', 'bundle_7']);
  expect(await anna.send('SIZE bundle_3/a.jpg')).toMatch(/^550/);
  services.users.shift();
  expect(await anna.upload('bundle_1/a.jpg', picture)).toMatch(/^530/);
  expect(await anna.reply()).toBe('closed');
});

test('two members of a bundle do not see the files of the other', async () => {
  services.users[1].bundleIds.push(3);
  await anna.upload('bundle_3/a.jpg', picture);
  const ben = await server.logIn('ben');
  expect(await ben.lines('NLST bundle_3')).toEqual([]);
  expect(await ben.send('SIZE ../1/bundle_3/a.jpg')).toMatch(/^550/);
  await ben.send('CDUP');
  expect(await ben.send('PWD')).toMatch(/^257 "\/" /);
});

test('a camera makes and enters its folders, again and again', async () => {
  for (const name of ['BUNDLE_3', 'A', 'DCIM', '100CANON']) {
    expect(await anna.send(`MKD ${name}`)).toMatch(/^257/);
    expect(await anna.send(`MKD ${name}`)).toMatch(/^257/);
    expect(await anna.send(`CWD ${name}`)).toMatch(/^250/);
  }
  await anna.upload('a.jpg', picture);
  expect(services.jobs).toMatchObject([{ bundleId: 3, path: '/bundle_3/A/DCIM/100CANON/a.jpg' }]);
});

test('a JPEG outside the bundle folders goes to the default bundle, or is refused', async () => {
  const ben = await server.logIn('ben');
  expect(await ben.upload('DCIM/a.jpg', picture)).toBe('226 Accepted for bundle_2');
  expect(await anna.upload('a.jpg', picture)).toMatch(
    /^550 .*no default bundle.*\/bundle_1, \/bundle_3$/,
  );
  expect(await anna.upload('a.NEF', Buffer.from('raw'))).toMatch(/^226/);
  expect(services.jobs).toMatchObject([{ userId: 2, bundleId: 2 }]);
});

test.each(['bundle_3', 'bundle_33', 'bundle2'])(
  '%s is refused despite a default',
  async (folder) => {
    const ben = await server.logIn('ben');
    const refusal = `550 ${folder} is not one of your bundle folders. Upload to /bundle_2, /bundle_4`;
    expect(await ben.send(`CWD ${folder}`)).toBe(refusal);
    expect(await ben.send(`MKD ${folder}`)).toBe(refusal);
    expect(await ben.upload(`${folder}/a.jpg`, picture)).toBe(refusal);
    expect(services.jobs).toEqual([]);
    expect(services.notes).toMatchObject([
      { outcome: 'refused', path: `/${folder}` },
      { outcome: 'refused', path: `/${folder}/a.jpg` },
    ]);
  },
);

test.each([
  'two  spaces.jpg',
  '"quoted".jpg',
  'a -a b.jpg',
  '-a.jpg',
  ' a.jpg',
  'Łódź 🏅.jpg',
  'Mu\u0308ller.jpg',
])('the name %j is kept as typed', async (name) => {
  await anna.send('CWD bundle_1');
  await anna.upload('part', picture);
  await anna.rename('part', name);
  await anna.upload(name, picture);
  expect(services.jobs.map(({ filename }) => filename)).toEqual([name, name]);
  expect(await anna.lines(`NLST ${name}`)).toEqual([name]);
  expect(await anna.send(`DELE ${name}`)).toMatch(/^250/);
});

test('a name in cp1252 is understood, and listed back in cp1252 to that client alone', async () => {
  anna.encoding = 'latin1';
  await anna.upload('bundle_1/M\xfcller \x80.jpg', picture);
  expect(services.jobs[0].filename).toBe('Müller €.jpg');
  expect(await anna.lines('NLST bundle_1')).toEqual(['M\xfcller \x80.jpg']);
  expect(await (await server.logIn()).lines('NLST bundle_1')).toEqual(['Müller €.jpg']);
});

test('listings show sizes and the time that MFMT set', async () => {
  await anna.send('CWD bundle_1');
  await anna.upload('a b.jpg', picture);
  expect(await anna.send('MKD say "hi"')).toMatch(/^257 "\/bundle_1\/say ""hi""" /);
  expect(await anna.send('MFMT 20200229101112 a b.jpg')).toBe('213 Modify=20200229101112; a b.jpg');
  expect(await anna.send('MFMT 20210229101112 a b.jpg')).toMatch(/^501/);
  expect(await anna.send('MDTM a b.jpg')).toBe('213 20200229101112');

  const facts = `type=file;size=${picture.length};modify=20200229101112;`;
  expect(await anna.send('MLST a b.jpg')).toBe(
    `250-Listing\r\n ${facts} /bundle_1/a b.jpg\r\n250 End`,
  );
  expect(await anna.lines('MLSD')).toEqual([
    `${facts} a b.jpg`,
    expect.stringMatching(/^type=dir;modify=\d{14}; say "hi"$/),
  ]);
  expect(await anna.lines('LIST -la')).toEqual([
    expect.stringMatching(` ${picture.length} Feb 29  2020 a b.jpg$`),
    expect.stringMatching(/^d.* \d\d:\d\d say "hi"$/),
  ]);
});

test('subfolders can be renamed and removed, bundle folders cannot', async () => {
  await anna.send('MKD bundle_1/a');
  expect(await anna.rename('bundle_1/a', 'bundle_9')).toMatch(/^550 bundle_9 is not one/);
  expect(await anna.rename('bundle_1/a', 'bundle_1/b')).toMatch(/^250/);
  expect(await anna.send('RMD bundle_1/b')).toMatch(/^250/);
  expect(await anna.send('RMD bundle_1')).toMatch(/^550 .*cannot be moved or removed/);
  expect(await anna.rename('bundle_1', 'old')).toMatch(/^550 .*cannot be moved or removed/);
});

test("a bad path gets a 5xx that does not show the server's own", async () => {
  await anna.upload('bundle_1/a/b.jpg', picture);
  const replies = [
    await anna.send('CWD missing'),
    await anna.send('CWD bundle_1/a/b.jpg'),
    await anna.send('MKD bundle_1/a/b.jpg'),
    await anna.send('RMD bundle_1/a'),
    await anna.send('DELE bundle_1/a'),
    await anna.send('SIZE bundle_1'),
    await anna.rename('bundle_1/a', 'bundle_1/a/inside'),
    await anna.upload('bundle_1/a', picture),
    await anna.upload('bundle_1/a/b.jpg/c.jpg', picture),
    await anna.upload('bundle_1/a\0.jpg', picture),
    await anna.upload(`bundle_1/${'ü'.repeat(126)}.jpg`, picture),
  ];
  expect(replies).toEqual(replies.map(() => expect.stringMatching(/^55[03] /)));
  expect(replies.join()).not.toContain(server.dataDir);
  expect(server.logged).toEqual([]);
});
