import { StartupError } from '../../common/errors';
import {
  MAX_APPEND_BYTES,
  RevisionConflict,
  type EventStore,
  type Position,
  type StoredEvent,
} from '../../stores/event-store';
import type { Progress } from './progress';

/** An event without its position, which means nothing in another store. */
export type PortableEvent = Omit<StoredEvent, 'position'>;

type Run = [PortableEvent, ...PortableEvent[]];

interface LogCopy {
  /** Reads the source from its start, each time it is called. */
  source: () => AsyncIterable<PortableEvent>;
  total: number;
  target: EventStore;
  /** More than 1 only for a store that writes concurrent appends in the order of the calls. */
  appendsAtOnce: number;
  progress: Progress;
}

const PAGE_SIZE = 200;
/** Half the limit, which leaves room for whatever a store adds to each event. */
const RUN_BYTES = MAX_APPEND_BYTES / 2;

/** The log as it was when the reading began, whatever is appended meanwhile. */
export async function* readLog(store: EventStore): AsyncGenerator<StoredEvent, void> {
  const head = await store.head();
  if (head === undefined) return;
  for (let last: Position | undefined; ;) {
    const page = await store.readAll(last, PAGE_SIZE);
    const fresh = page.filter(({ position }) => position !== last);
    if (fresh.length === 0) throw new StartupError('The event log ends before its newest event');
    for (const event of fresh) {
      yield event;
      if (event.position >= head) return;
      last = event.position;
    }
  }
}

/** Equal for equal events, whichever store they came from. */
export function eventAsJson({ stream, revision, id, type, version, data }: PortableEvent): string {
  return JSON.stringify({ stream, revision, id, type, version, data });
}

/** How many of the source's events the target holds. Rejects unless it holds just the first so many. */
export async function countCopied({
  source,
  target,
  progress,
}: Pick<LogCopy, 'source' | 'target' | 'progress'>): Promise<number> {
  const expected = source()[Symbol.asyncIterator]();
  let count = 0;
  try {
    for await (const found of readLog(target)) {
      const next = await expected.next();
      if (next.done || eventAsJson(next.value) !== eventAsJson(found)) throw otherEvents(found);
      count++;
      progress.advance();
    }
    return count;
  } finally {
    await expected.return?.();
  }
}

/** Appends all but the first `copied` events, with their ids and in their order, and reads everything back. */
export async function copyLog(copy: LogCopy, copied: number): Promise<void> {
  const { source, total, target, appendsAtOnce, progress } = copy;
  const append = async (run: Run): Promise<void> => {
    const [first] = run;
    await target.append(first.stream, first.revision - 1, run).catch((error: unknown) => {
      throw error instanceof RevisionConflict ? otherEvents(first) : error;
    });
    progress.advance(run.length);
  };

  progress.step('Copying events', total - copied);
  const waiting: Run[] = [];
  for await (const run of runsOf(source(), copied)) {
    if (waiting.push(run) === appendsAtOnce) await Promise.all(waiting.splice(0).map(append));
  }
  await Promise.all(waiting.map(append));

  progress.step('Verifying events', total);
  const verified = await countCopied(copy);
  if (verified !== total) {
    throw new StartupError(
      `The event store holds ${verified} events where ${total} were expected; run the command again`,
    );
  }
}

/** Neighbours in one stream share an append. */
async function* runsOf(events: AsyncIterable<PortableEvent>, skip: number): AsyncGenerator<Run> {
  let run: Run | undefined;
  let bytes = 0;
  let seen = 0;
  for await (const event of events) {
    if (seen++ < skip) continue;
    const size = Buffer.byteLength(eventAsJson(event));
    if (run?.[0].stream === event.stream && bytes + size <= RUN_BYTES) {
      run.push(event);
      bytes += size;
    } else {
      if (run) yield run;
      run = [event];
      bytes = size;
    }
  }
  if (run) yield run;
}

function otherEvents({ stream, revision }: PortableEvent): StartupError {
  return new StartupError(
    `The event store holds other ImageBundle events (first at event ${revision} of stream ${stream}). Use an empty one, and start no server on it until this command has finished`,
  );
}
