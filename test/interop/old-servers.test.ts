import { chownSync, mkdirSync, readdirSync } from 'node:fs';
import { courierBench } from '../support/courier';
import { NOBODY } from '../support/real-server-recipes';
import { describeWithServers, realServers } from '../support/real-servers';

const { courierTo, parcel, parcels } = courierBench();
const { start } = realServers();
const namesIn = (folder) => readdirSync(folder, 'latin1');

async function agency(name, type, config = [], settings = {}, timing = {}) {
  const server = await start(name, type, config);
  return { server, courier: courierTo(server, { ...server.settings, ...settings }, timing) };
}

function makeLegacyFolder({ uploads }) {
  const folder = Buffer.from(`${uploads}/Fußball`, 'latin1');
  mkdirSync(folder);
  chownSync(folder, NOBODY, NOBODY);
  return folder;
}

describeWithServers('an old server that', () => {
  const NO_UTF8 = ['cmds_denied=OPTS,FEAT'];

  test.each([
    ['vsftpd', 'ftp', NO_UTF8],
    ['vsftpd', 'ftps', NO_UTF8],
    ['sshd', 'sftp', []],
  ])('spells in cp1252 gets the right folder and name: %s %s', async (name, type, config) => {
    const settings = { charset: 'cp1252', remotePath: 'uploads/Fußball/Zürich' };
    const { server, courier } = await agency(name, type, config, settings);
    const folder = makeLegacyFolder(server);
    const { remotePath } = await courier.send(parcel('Müller.jpg'.normalize('NFD')));
    expect(remotePath.normalize()).toMatch(/\/Fußball\/Zürich\/Müller.jpg$/);
    expect(namesIn(server.uploads)).toEqual(['Fußball']);
    expect(namesIn(Buffer.concat([folder, Buffer.from('/Zürich', 'latin1')]))).toEqual([
      'Müller.jpg',
    ]);
  });

  test('spells in cp1252 gets no garbled twin of its folder without the setting', async () => {
    const { server, courier } = await agency('vsftpd', 'ftp', NO_UTF8, {
      remotePath: 'uploads/Fußball',
    });
    makeLegacyFolder(server);
    const advice = "set the destination's charset to cp1252";
    expect((await courier.test()).message).toContain(advice);
    await expect(courier.send(parcel('a.jpg'))).rejects.toThrow(advice);
    expect(namesIn(server.uploads)).toEqual(['Fußball']);
    expect(await courier.test({ remotePath: 'uploads/Zürich' })).toMatchObject({
      success: true,
      warning: expect.stringContaining('garbled'),
    });
    expect((await courier.test({ remotePath: 'uploads' })).warning).toBeUndefined();
  });

  test.each([
    'KexAlgorithms diffie-hellman-group14-sha1',
    'KexAlgorithms diffie-hellman-group-exchange-sha1',
    'Ciphers aes128-cbc',
    'Ciphers 3des-cbc',
  ])('has only %s is told of the setting, and delivered to with it', async (line) => {
    const { server, courier } = await agency('sshd', 'sftp', [line]);
    expect((await courier.test()).message).toContain('turn on old_algorithms');
    await courier.send(parcel('a.jpg'), { oldAlgorithms: true });
    expect(server.files()).toEqual(['a.jpg']);
  });

  test.each([
    ['vsftpd', 'ftps'],
    ['sshd', 'sftp'],
  ])('has either of two fingerprints is trusted: %s', async (name, type) => {
    const { server, courier } = await agency(name, type);
    const [own, other] = [server.settings.fingerprint, 'ab'.repeat(32)];
    await courier.send(parcel('a.jpg'), { fingerprint: `${other} ${own}` });
    await courier.send(parcel('b.jpg'), { fingerprint: `${own} ${other}` });
    await expect(
      courier.send(parcel('c.jpg'), { fingerprint: `${other} ${other}` }),
    ).rejects.toThrow('not the pinned one');
    expect(server.files()).toEqual(['a.jpg', 'b.jpg']);
  });

  test('takes only active mode is named as that', async () => {
    const { courier } = await agency('vsftpd', 'ftp', ['pasv_enable=NO']);
    expect((await courier.test()).message).toContain('refuses passive mode');
  });
});

describeWithServers('a distant server', () => {
  test.each(
    ['vsftpd', 'proftpd', 'pure-ftpd'].flatMap((name) => [
      [name, 'ftp'],
      [name, 'ftps'],
    ]),
  )(
    'takes data connections that are opened early, used or not, and two commands at once: %s %s',
    async (name, type) => {
      const { server, courier } = await agency(
        name,
        type,
        [],
        { maxConnections: 1 },
        { distantMs: 0 },
      );
      const pictures = parcels(4);
      await courier.prepare();
      const sessions = server.sessions();
      for (const [index, each] of pictures.entries()) {
        await courier.prepare();
        // That one is then too old to be used.
        if (index === 2) jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 30_000);
        await courier.send(each).finally(() => jest.restoreAllMocks());
      }
      expect(pictures.filter((each) => !server.has(each.remoteName, each))).toEqual([]);
      expect([server.sessions(), courier.logged]).toEqual([sessions, []]);
    },
  );
});
