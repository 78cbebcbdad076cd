import { X509Certificate } from 'node:crypto';
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadCertificate } from '../../../src/server/certificate';
import { makeCertificate } from '../../support/certificates';
import { scratchFolders } from '../../support/scratch';

const newFolder = scratchFolders();

test('racing first starts agree on one private RSA certificate, which is kept', async () => {
  const settings = { DATA_DIR: newFolder() };
  const [first, second] = await Promise.all([settings, settings].map(loadCertificate));
  expect([second, await loadCertificate(settings)]).toEqual([first, first]);
  expect(new X509Certificate(first.cert).publicKey.asymmetricKeyType).toBe('rsa');
  expect(first.cert).not.toContain('PRIVATE');
  const path = join(settings.DATA_DIR, 'tls/self-signed.pem');
  expect(readdirSync(join(path, '..'))).toHaveLength(1);
  expect(statSync(path).mode & 0o777).toBe(0o600);
  writeFileSync(path, '');
  await expect(loadCertificate(settings)).rejects.toThrow(path);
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
