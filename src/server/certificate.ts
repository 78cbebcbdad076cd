import { createPrivateKey, X509Certificate } from 'node:crypto';
import { join } from 'node:path';
import { createSecureContext } from 'node:tls';
import type { Logger } from 'pino';
import { messageOf, StartupError, systemCodeOf } from '../common/errors';
import { selfSignedPem } from './self-signed';
import { fileOfSetting, type Settings } from './settings';

/** Both in PEM. */
export interface Certificate {
  cert: string;
  key: string;
}

/** The certificate that the settings name, or else the data folder's own, made on first use. */
export async function loadCertificate(
  settings: Pick<Settings, 'DATA_DIR' | 'TLS_CERT' | 'TLS_KEY' | 'FTP_PUBLIC_HOST'>,
  log: Logger,
): Promise<Certificate> {
  const cert = fileOfSetting('TLS_CERT', settings.TLS_CERT)?.toString();
  const key = fileOfSetting('TLS_KEY', settings.TLS_KEY)?.toString();
  if (cert !== undefined && key !== undefined) return checked({ cert, key });

  const path = join(settings.DATA_DIR, 'tls', 'self-signed.pem');
  try {
    const pem = await selfSignedPem(path, settings.FTP_PUBLIC_HOST, log);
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
