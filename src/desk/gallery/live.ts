import { addressOf, fetchContents } from './contents';

/** A burst of arrivals costs one request in this time. */
const LEAST_GAP_MS = 500;
const POLL_MS = 4000;
/** A stream can stall without closing, and an ended link works again if its expiry is moved. */
const SLOW_POLL_MS = 30_000;

type Answer = Awaited<ReturnType<typeof fetchContents>>;

/** Reads the gallery whenever its stream tells of a change, and by polling while there is none. */
export class LiveContents {
  #stream: EventSource | undefined;
  /** Set by the first message, as a proxy may open a stream and then buffer it. */
  #isStreaming = false;
  #isReading = false;
  #isStale = false;
  #readAt = -Infinity;
  #timer: number | undefined;

  constructor(private readonly show: (answer: Answer) => void) {}

  start(): void {
    addEventListener('online', () => this.#refresh());
    addEventListener('offline', () => this.#refresh());
    document.addEventListener('visibilitychange', () => {
      // A browser has six connections to a host, which hidden tabs would use up.
      if (document.hidden) this.#closeStream();
      else this.#refresh();
    });
    this.#refresh();
  }

  #refresh(): void {
    this.#isStale = true;
    if (!this.#isReading) this.#readIn(this.#readAt + LEAST_GAP_MS - performance.now());
  }

  #readIn(ms: number): void {
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => void this.#read(), Math.max(ms, 0));
  }

  async #read(): Promise<void> {
    [this.#isReading, this.#isStale] = [true, false];
    const answer = await fetchContents();
    [this.#isReading, this.#readAt] = [false, performance.now()];
    if (typeof answer === 'string') this.#closeStream();
    else if (!document.hidden) this.#stream ??= this.#openStream();
    this.#readIn(this.#waitAfter(answer));
    this.show(answer);
  }

  #waitAfter(answer: Answer): number {
    if (this.#isStale) return LEAST_GAP_MS;
    const isSlow = this.#isStreaming || document.hidden || answer === 'ended';
    const wait = isSlow ? SLOW_POLL_MS : POLL_MS;
    if (typeof answer === 'string' || !answer.expires_at) return wait;
    const left = Date.parse(answer.expires_at) - Date.now();
    return Math.min(wait, left > 0 ? left + LEAST_GAP_MS : POLL_MS);
  }

  #openStream(): EventSource {
    const stream = new EventSource(addressOf('changes'));
    stream.onmessage = () => {
      this.#isStreaming = true;
      this.#refresh();
    };
    stream.onerror = () => {
      // The next read opens another. One that never worked waits for the poll.
      if (this.#isStreaming) this.#refresh();
      this.#closeStream();
    };
    return stream;
  }

  #closeStream(): void {
    this.#stream?.close();
    [this.#stream, this.#isStreaming] = [undefined, false];
  }
}
