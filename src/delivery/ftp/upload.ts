import type { Readable } from 'node:stream';
import { ProgressTracker } from 'basic-ftp/dist/ProgressTracker';
import { uploadFrom } from 'basic-ftp/dist/transfer';
import type { Timing } from '../timing';
import type { ControlChannel } from './control-channel';

/** After our last byte this much may still be in buffers, which a server may read this slowly. */
const MOST_BUFFERED_BYTES = 8 * 1024 * 1024;
const SLOWEST_BYTES_PER_MS = 20;

/** basic-ftp's STOR on an open data connection, with a patience of its own for each stage. */
export async function uploadPatiently(
  control: ControlChannel,
  { source, size, name }: { source: Readable; size: number; name: string },
  { stallMs, transferStallMs, confirmMs }: Timing,
): Promise<void> {
  const { ftp } = control.client;
  const data = ftp.dataSocket;
  const remotePath = control.encode(name);
  const tracker = new ProgressTracker();
  const stored = uploadFrom(source, { ftp, tracker, command: 'STOR', remotePath, type: 'upload' });
  control.setPatience(transferStallMs);
  const drainingMs = Math.min(size, MOST_BUFFERED_BYTES) / SLOWEST_BYTES_PER_MS;
  const onAllWritten = (): void => control.setPatience(confirmMs + drainingMs);
  source.once('end', onAllWritten);
  data?.once('end', () => data.writableFinished && ftp.socket.setTimeout(confirmMs));
  try {
    await stored;
  } catch (error) {
    throw control.decoded(error);
  } finally {
    source.off('end', onAllWritten);
    control.setPatience(stallMs);
  }
}
