import { closeSync, openSync, readSync } from 'node:fs';
import { answerRequests } from '../../common/thread';
import { firstScanFault } from '../../jpeg/scan-fault';
import type { Request } from './checks';
import { UploadCheck } from './upload-check';

/** Small enough to stay in the processor's cache from the scan to the hash. */
const PIECE_BYTES = 128 * 1024;

const checks = new Map<number, UploadCheck>();

function replyTo(request: Request): unknown {
  if (request.step === 'count blocks') return scanFaultIn(request.path);
  const check = checks.get(request.id) ?? new UploadCheck();
  checks.set(request.id, check);
  switch (request.step) {
    case 'push': {
      const { buffer, length } = request;
      for (let at = 0; at < length; at += PIECE_BYTES)
        check.push(Buffer.from(buffer, at, Math.min(PIECE_BYTES, length - at)));
      return { buffer, interim: check.interim };
    }
    case 'resume':
      check.resumeHere();
      return undefined;
    case 'finish':
      checks.delete(request.id);
      return check.finish();
  }
}

function scanFaultIn(path: string): number | undefined {
  const file = openSync(path, 'r');
  function* pieces(): Generator<Buffer> {
    const piece = Buffer.allocUnsafe(PIECE_BYTES);
    for (let length; (length = readSync(file, piece)) > 0;) yield piece.subarray(0, length);
  }
  try {
    return firstScanFault(pieces());
  } finally {
    closeSync(file);
  }
}

answerRequests(replyTo, (request) => (request.step === 'push' ? [request.buffer] : []));
