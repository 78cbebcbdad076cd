import { X509Certificate } from 'node:crypto';
import { mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generate } from 'selfsigned';
import { loadCertificate } from '../../../src/server/certificate';
import { makeCertificate } from '../../support/certificates';
import { scratchFolders } from '../../support/scratch';

const newFolder = scratchFolders();

test('racing first starts agree on one private RSA certificate, which is kept', async () => {
  const settings = { DATA_DIR: newFolder() };
  const [first, second] = await Promise.all(
    [settings, settings].map((each) => loadCertificate(each)),
  );
  expect([second, await loadCertificate(settings)]).toEqual([first, first]);
  expect(new X509Certificate(first.cert).publicKey.asymmetricKeyType).toBe('rsa');
  expect(first.cert).not.toContain('PRIVATE');
  const path = join(settings.DATA_DIR, 'tls/self-signed.pem');
  expect(readdirSync(join(path, '..'))).toHaveLength(1);
  expect(statSync(path).mode & 0o777).toBe(0o600);
  writeFileSync(path, '');
  await expect(loadCertificate(settings)).rejects.toThrow(path);
});

test('it names the public host, and is made anew only for a new one', async () => {
  const [DATA_DIR, log] = [newFolder(), { warn: jest.fn() }];
  const load = async (FTP_PUBLIC_HOST) =>
    new X509Certificate((await loadCertificate({ DATA_DIR, FTP_PUBLIC_HOST }, log)).cert);
  const first = await load('Ftp.Example.com');
  expect(first.checkHost('ftp.example.com')).toBeDefined();
  expect((await load('ftp.example.com')).fingerprint).toBe(first.fingerprint);
  const second = await load('192.0.2.7');
  expect([
    second.checkIP('192.0.2.7'),
    second.checkIP('127.0.0.1'),
    second.checkHost('ftp.example.com'),
  ]).not.toContain(undefined);
  expect((await load(undefined)).fingerprint).toBe(second.fingerprint);
  expect(log.warn.mock.calls).toEqual([[expect.stringContaining('Cameras must trust it anew')]]);
});

test('one that version 0.1.0 made is kept, with a warning', async () => {
  const [DATA_DIR, log] = [newFolder(), { warn: jest.fn() }];
  const altNames = [
    { type: 2, value: 'localhost' },
    { type: 7, ip: '127.0.0.1' },
  ];
  const old = await generate(undefined, {
    keySize: 2048,
    algorithm: 'sha256',
    extensions: [{ name: 'subjectAltName', altNames }],
  });
  mkdirSync(join(DATA_DIR, 'tls'));
  writeFileSync(join(DATA_DIR, 'tls/self-signed.pem'), `${old.cert}\n${old.private}`);
  const { cert } = await loadCertificate({ DATA_DIR, FTP_PUBLIC_HOST: 'ftp.example.com' }, log);
  expect(cert.trim()).toBe(old.cert.trim());
  expect(log.warn.mock.calls).toEqual([[expect.stringContaining('does not name ftp.example.com')]]);
});

test('a given pair is used, and a bad one is named in one line', async () => {
  const [own, other] = [makeCertificate(newFolder()), makeCertificate(newFolder())];
  const load = (TLS_CERT, TLS_KEY) => loadCertificate({ DATA_DIR: newFolder(), TLS_CERT, TLS_KEY });
  expect((await load(own.certPath, own.keyPath)).cert).toBe(String(own.cert));
  for (const [cert, key, message] of [
    [own.certPath, other.keyPath, /^IMAGEBUNDLE_TLS_KEY is not the key of.*$/],
    [`${own.certPath}.gone`, own.keyPath, /^Cannot read .*TLS_CERT: ENOENT$/],
    [own.keyPath, own.keyPath, /^.*TLS_CERT is not a PEM certificate.*$/],
    [own.certPath, own.certPath, /^.*TLS_KEY is not a PEM private key.*$/],
  ]) {
    await expect(load(cert, key)).rejects.toMatchObject({
      name: 'StartupError',
      message: expect.stringMatching(message),
    });
  }
});
