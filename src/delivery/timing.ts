import { REFUSAL_PAUSES_MS } from '../domain/deliveries/fault';

export const DEFAULT_TIMING = {
  /** Silence after a command that counts as a stall. */
  stallMs: 30_000,
  /** The same in a transfer. Buffers hold megabytes, so a slow server's progress shows in leaps. */
  transferStallMs: 120_000,
  /** For a server to confirm a file that it has read, or a rename. Some scan or copy it first. */
  confirmMs: 180_000,
  /** How long a data port may keep us waiting while there is another way to ask for one. */
  dataPortMs: 5_000,
  /** From this round trip on, a server is far enough away for it to pay to save some. */
  distantMs: 10,
  /** Spans the gap between bursts of pictures, yet ends before most servers and routers do. */
  idleMs: 90_000,
  /** How long to make do with fewer connections before asking for another. */
  loweredCapMs: 60_000,
  /** A person is waiting for the answer. Longer than a stall, so that a stall names its step. */
  testMs: 60_000,
  /** How long a refused login is not tried again. */
  refusedLoginMs: 300_000,
  /** Before each further try of a login that has just worked and is now refused. */
  loginPausesMs: REFUSAL_PAUSES_MS,
  /** Before each further try of a folder's first rename. A virus scanner may hold the file. */
  renamePausesMs: [1000, 2000] as readonly number[],
  /** How long others wait for a folder's first picture once it has stopped moving. */
  firstPictureMs: 5000,
  /** Between looks at a file whose confirmation was lost. */
  lookAgainMs: 2000,
};

export type Timing = typeof DEFAULT_TIMING;
