import { answerRequests } from '../../common/thread';
import type { Request } from './checks';
import { UploadCheck } from './upload-check';

/** Small enough to stay in the processor's cache from the scan to the hash. */
const PIECE_BYTES = 128 * 1024;

const checks = new Map<number, UploadCheck>();

function replyTo(request: Request): unknown {
  const check = checks.get(request.id) ?? new UploadCheck();
  checks.set(request.id, check);
  switch (request.step) {
    case 'push': {
      const { buffer, length } = request;
      for (let at = 0; at < length; at += PIECE_BYTES)
        check.push(Buffer.from(buffer, at, Math.min(PIECE_BYTES, length - at)));
      return { buffer, isHollow: check.isHollow };
    }
    case 'resume':
      check.resumeHere();
      return undefined;
    case 'finish':
      checks.delete(request.id);
      return check.finish();
  }
}

answerRequests(replyTo, (request) => (request.step === 'push' ? [request.buffer] : []));
