import { sharedServer } from '../../support/imagebundle';

export const server = sharedServer({ TRUSTED_PROXIES: '127.0.0.1', MAX_BODY_BYTES: 500_000 });
