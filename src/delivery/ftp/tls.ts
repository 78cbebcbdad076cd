import { isIP, type Socket } from 'node:net';
import { TLSSocket, type ConnectionOptions } from 'node:tls';
import { domainToASCII } from 'node:url';
import { isFingerprintOf } from '../../domain/destinations/fingerprints';
import type { DeliveryError, Endpoint } from '../types';
import { failure } from '../wording';

export type Identity = Pick<Endpoint, 'host' | 'fingerprint'>;

const SELF_SIGNED = 'is self-signed';
const UNKNOWN_AUTHORITY = 'is not from a known authority, or the server omits part of its chain';

const CERTIFICATE_FAULTS: Record<string, string> = {
  DEPTH_ZERO_SELF_SIGNED_CERT: SELF_SIGNED,
  SELF_SIGNED_CERT_IN_CHAIN: UNKNOWN_AUTHORITY,
  UNABLE_TO_VERIFY_LEAF_SIGNATURE: UNKNOWN_AUTHORITY,
  UNABLE_TO_GET_ISSUER_CERT_LOCALLY: UNKNOWN_AUTHORITY,
  CERT_HAS_EXPIRED: 'has expired',
  CERT_NOT_YET_VALID: 'is not valid yet',
  ERR_TLS_CERT_ALTNAME_INVALID: 'is for another host name',
};

/** Every socket made with these must pass `certificateFailure` before anything is written to it. */
export function tlsOptions(host: string, address: string): ConnectionOptions {
  return {
    // A name here would be looked up again, past the address guard.
    host: address,
    servername: isIP(host) ? undefined : domainToASCII(host).replace(/\.$/, ''),
    // Node still verifies. Its own refusal would leave no room for a pin, nor show the certificate.
    rejectUnauthorized: false,
  };
}

/** Why the server at the end of this finished handshake is not to be trusted, if it is not. */
export function certificateFailure(
  socket: Socket,
  { host, fingerprint }: Identity,
  channel: 'control' | 'data',
): DeliveryError | undefined {
  const refuse = (cause: string): DeliveryError => failure('TLS', cause, false);
  const subject = `the certificate of ${host}${channel === 'data' ? ' on the data channel' : ''}`;
  if (!(socket instanceof TLSSocket)) return refuse('the connection is not encrypted');
  // Only the server that passed on the control connection can resume its session.
  if (channel === 'data' && socket.isSessionReused()) return undefined;
  const certificate = socket.getPeerX509Certificate();
  if (!certificate) return refuse(`${subject} is missing`);
  if (fingerprint ? isFingerprintOf(certificate.raw, fingerprint) : socket.authorized) {
    return undefined;
  }
  const code = String(socket.authorizationError);
  const fault = fingerprint
    ? 'is not the pinned one'
    : `${CERTIFICATE_FAULTS[code] ?? 'cannot be verified'} (${code})`;
  return refuse(
    `${subject} ${fault}. If the agency confirms it, pin it by setting the destination's fingerprint to ${certificate.fingerprint256}`,
  );
}
