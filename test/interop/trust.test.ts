import { join } from 'node:path';
import { courierBench } from '../support/courier';
import { describeWithServers, realServers } from '../support/real-servers';
import { makeSshKey } from '../support/ssh-keys';
import { waitFor } from '../support/wait';

const { courierTo, parcel, folder } = courierBench();
const { start } = realServers();
const ANOTHER = 'ab'.repeat(32);

describeWithServers('FTPS', () => {
  test.each(['ftps', 'ftps_implicit'])('%s names the certificate to pin', async (type) => {
    const server = await start('vsftpd', type);
    const courier = courierTo(server, server.settings);
    for (const fingerprint of [undefined, ANOTHER]) {
      await expect(courier.send(parcel('a.jpg'), { fingerprint })).rejects.toMatchObject({
        step: 'TLS',
        retryable: false,
        message: expect.stringContaining(`fingerprint to ${server.settings.fingerprint}`),
      });
    }
  });

  test.each([
    ['ftps', /^TLS failed: 530 /],
    ['ftps_implicit', /^TLS failed: the server did not answer in TLS/],
  ])('%s never falls back to a plain server', async (type, message) => {
    const server = await start('vsftpd', 'ftp');
    await expect(
      courierTo(server, server.settings).send(parcel('a.jpg'), { type }),
    ).rejects.toMatchObject({ retryable: false, message: expect.stringMatching(message) });
  });

  test('fails for good where the data channel would be in the clear', async () => {
    const server = await start('vsftpd', 'ftps', ['cmds_denied=PROT']);
    await expect(courierTo(server, server.settings).send(parcel('a.jpg'))).rejects.toMatchObject({
      step: 'TLS',
      retryable: false,
    });
  });
});

describeWithServers('OpenSSH', () => {
  test('may be pinned by any of its host keys, and hears no login under a wrong pin', async () => {
    const server = await start('sshd', 'sftp');
    const courier = courierTo(server, server.settings);
    await expect(courier.send(parcel('a.jpg'), { fingerprint: ANOTHER })).rejects.toMatchObject({
      retryable: false,
      message: expect.stringContaining(`fingerprint to ${server.hostKeys[0]}`),
    });
    await waitFor(() => server.sessions().length === 0);
    expect(server.output()).not.toContain(server.settings.username);
    await courier.send(parcel('a.jpg'), { fingerprint: server.hostKeys[1] });
    expect(server.files()).toEqual(['a.jpg']);
  });

  test.each([
    ['ed25519', '', []],
    ['ed25519', 'a passphrase', []],
    ['rsa', 'a passphrase', ['-m', 'PEM']],
    ['ecdsa', 'a passphrase', ['-m', 'PKCS8']],
  ])('takes an %s key with passphrase "%s" %s', async (type, password, format) => {
    const server = await start('sshd', 'sftp');
    const key = makeSshKey(join(folder(), 'key'), type, password, format);
    const courier = courierTo(server, { ...server.settings, privateKey: key.privateKey, password });
    expect((await courier.test()).message).toMatch(/^Login failed: .* user name and key/);
    server.authorize(key);
    expect((await courier.test()).success).toBe(true);
    await courier.send(parcel('a.jpg'));
    expect(server.files()).toEqual(['a.jpg']);
    expect(server.output()).not.toContain('Failed password');
  });

  test('may demand both a key and a password', async () => {
    const server = await start('sshd', 'sftp', ['AuthenticationMethods publickey,password']);
    const key = makeSshKey(join(folder(), 'key'));
    server.authorize(key);
    await courierTo(server, server.settings).send(parcel('a.jpg'), { privateKey: key.privateKey });
    expect(server.files()).toEqual(['a.jpg']);
  });
});
