import { randomUUID, X509Certificate } from 'node:crypto';
import { link, mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { dirname } from 'node:path';
import { domainToASCII } from 'node:url';
import type { Logger } from 'pino';
import { systemCodeOf, unlessMissing } from '../common/errors';
import { syncFolder } from '../common/sync-folder';
import { ownAddresses } from './description';

const LOOPBACK = ['localhost', '127.0.0.1'];

/** The certificate and its key, made on first use. A new public host gets a new one. */
export async function selfSignedPem(
  path: string,
  publicHost: string | undefined,
  log: Logger,
): Promise<Buffer> {
  const host = publicHost && (isIP(publicHost) ? publicHost : domainToASCII(publicHost));
  const wanted = [...LOOPBACK, ...ownNames(), host ?? ''];
  const stored = await readFile(path).catch(unlessMissing);
  if (!stored) {
    await save(path, await generate(wanted), linkUnlessThere);
    return readFile(path);
  }
  const certificate = new X509Certificate(stored);
  if (!host || (isIP(host) ? certificate.checkIP(host) : certificate.checkHost(host)))
    return stored;
  const names = certificate.subjectAltName?.split(', ').map((each) => each.replace(/^.*?:/, ''));
  // Those of version 0.1.0 name nothing else. Cameras trust them, and an upgrade must not end that.
  if (!names || names.join() === LOOPBACK.join()) {
    log.warn(`The certificate in ${path} does not name ${host}. Remove it to get one that does`);
    return stored;
  }
  await save(path, await generate([...names, ...wanted]), rename);
  log.warn(`A new certificate was made to name ${host}. Cameras must trust it anew`);
  return readFile(path);
}

/** By which a camera on the local network knows this machine. */
function ownNames(): string[] {
  return ['::1', domainToASCII(hostname()), ...ownAddresses()];
}

async function generate(names: string[]): Promise<string> {
  // Only the first start pays for loading it.
  const selfsigned = await import('selfsigned');
  const made = await selfsigned.generate([{ name: 'commonName', value: 'ImageBundle' }], {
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
        altNames: [...new Set(names.filter(Boolean))].map((name) =>
          isIP(name) ? { type: 7, ip: name } : { type: 2, value: name },
        ),
      },
    ],
  });
  return `${made.cert.trim()}\n${made.private.trim()}\n`;
}

async function linkUnlessThere(draft: string, path: string): Promise<void> {
  await link(draft, path).catch((error: unknown) => {
    if (systemCodeOf(error) !== 'EEXIST') throw error;
  });
}

// One file, put in place in one step: neither a crash nor a racing process can part the key from its certificate.
async function save(
  path: string,
  pem: string,
  place: (draft: string, path: string) => Promise<void>,
): Promise<void> {
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  const draft = `${path}.${randomUUID()}`;
  try {
    await writeFile(draft, pem, { mode: 0o600, flush: true });
    await place(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
  await syncFolder(dirname(path));
}
