import { answerRequests } from '../thread';
import type { Request } from './checks';
import { UploadCheck } from './upload-check';

const checks = new Map<number, UploadCheck>();

function replyTo(request: Request): unknown {
  const check = checks.get(request.id) ?? new UploadCheck();
  checks.set(request.id, check);
  switch (request.step) {
    case 'push': {
      const { buffer, length } = request;
      check.push(Buffer.from(buffer, 0, length));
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
