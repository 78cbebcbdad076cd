import type { Algorithms, ServerHostKeyAlgorithm } from 'ssh2';

const HOST_KEYS: ServerHostKeyAlgorithm[] = [
  'ssh-ed25519',
  'ecdsa-sha2-nistp256',
  'ecdsa-sha2-nistp384',
  'ecdsa-sha2-nistp521',
  'rsa-sha2-512',
  'rsa-sha2-256',
  'ssh-rsa',
];

export type Offer = Omit<Algorithms, 'serverHostKey'> & { serverHostKey: ServerHostKeyAlgorithm[] };

/** The old ones come last, so a server that knows a newer one uses that. */
export function algorithmsToOffer(withOld: boolean): Offer {
  if (!withOld) return { serverHostKey: HOST_KEYS };
  const also = <Name>(...append: Name[]): Record<'append' | 'prepend' | 'remove', Name[]> => ({
    append,
    prepend: [],
    remove: [],
  });
  return {
    serverHostKey: [...HOST_KEYS, 'ssh-dss'],
    kex: also(
      'diffie-hellman-group14-sha1',
      'diffie-hellman-group-exchange-sha1',
      'diffie-hellman-group1-sha1',
    ),
    cipher: also('aes256-cbc', 'aes192-cbc', 'aes128-cbc', '3des-cbc'),
    hmac: also('hmac-sha1-96', 'hmac-md5'),
  };
}
