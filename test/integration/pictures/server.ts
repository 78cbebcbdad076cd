import { sharedServer } from '../../support/imagebundle';

export const server = sharedServer({ MAX_UPLOAD_BYTES: 2_000_000 });
