import { createPrivateKey, randomUUID, X509Certificate } from 'node:crypto';
import { link, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { createSecureContext } from 'node:tls';
import { messageOf, StartupError, systemCodeOf } from '../common/errors';
import { syncFolder } from '../common/sync-folder';
import { fileOfSetting, type Settings } from './settings';

/** Both in PEM. */
export interface Certificate {
  cert: string;
  key: string;
}

/** The certificate that the settings name, or else the data folder's own, made on first use. */
export async function loadCertificate(
  settings: Pick<Settings, 'DATA_DIR' | 'TLS_CERT' | 'TLS_KEY'>,
): Promise<Certificate> {
  const cert = fileOfSetting('TLS_CERT', settings.TLS_CERT)?.toString();
  const key = fileOfSetting('TLS_KEY', settings.TLS_KEY)?.toString();
  if (cert !== undefined && key !== undefined) return checked({ cert, key });

  const path = join(settings.DATA_DIR, 'tls', 'self-signed.pem');
  try {
    const pem = await readFile(path).catch(async (error: unknown) => {
      if (systemCodeOf(error) !== 'ENOENT') throw error;
      await createOnce(path, await selfSigned());
      return readFile(path);
    });
    return checked({
      cert: new X509Certificate(pem).toString(),
      key: createPrivateKey(pem).export({ type: 'pkcs8', format: 'pem' }).toString(),
    });
  } catch (cause) {
    throw new StartupError(
      `Cannot use the certificate in ${path} (${systemCodeOf(cause) ?? 'damaged'}); if it is removed, a new one is made`,
      { cause },
    );
  }
}

function checked({ cert, key }: Certificate): Certificate {
  const leaf = orStop(
    () => new X509Certificate(cert),
    'The file of IMAGEBUNDLE_TLS_CERT is not a PEM certificate',
  );
  const privateKey = orStop(
    () => createPrivateKey(key),
    'The file of IMAGEBUNDLE_TLS_KEY is not a PEM private key without a passphrase',
  );
  if (!leaf.checkPrivateKey(privateKey)) {
    throw new StartupError('IMAGEBUNDLE_TLS_KEY is not the key of IMAGEBUNDLE_TLS_CERT');
  }
  orStop(() => createSecureContext({ cert, key }), 'IMAGEBUNDLE_TLS_CERT cannot be used for TLS');
  return { cert, key };
}

function orStop<Result>(attempt: () => Result, problem: string): Result {
  try {
    return attempt();
  } catch (cause) {
    throw new StartupError(`${problem} (${messageOf(cause)})`, { cause });
  }
}

async function selfSigned(): Promise<string> {
  // Only the first start pays for loading it.
  const { generate } = await import('selfsigned');
  const made = await generate([{ name: 'commonName', value: 'ImageBundle' }], {
    // Some cameras know nothing but RSA.
    keyType: 'rsa',
    keySize: 2048,
    algorithm: 'sha256',
    // A camera's clock may have been reset, and its owner imports the certificate only once.
    notBeforeDate: new Date('2000-01-01'),
    notAfterDate: new Date('2049-12-31'),
    extensions: [
      { name: 'basicConstraints', cA: false, critical: true },
      { name: 'extKeyUsage', serverAuth: true },
      {
        name: 'subjectAltName',
        altNames: [
          { type: 2, value: 'localhost' },
          { type: 7, ip: '127.0.0.1' },
        ],
      },
    ],
  });
  return `${made.cert.trim()}\n${made.private.trim()}\n`;
}

// One file, linked into place: neither a crash nor a racing process can part the key from its certificate.
async function createOnce(path: string, pem: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  const draft = `${path}.${randomUUID()}`;
  try {
    await writeFile(draft, pem, { mode: 0o600, flush: true });
    await link(draft, path);
  } catch (error) {
    if (systemCodeOf(error) !== 'EEXIST') throw error;
  } finally {
    await rm(draft, { force: true });
  }
  await syncFolder(dirname(path));
}
