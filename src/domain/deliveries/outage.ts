import { backoffMs } from './backoff';

/**
 * What one worker knows of a server's trouble. While it is down, one picture at a time
 * probes it, with backoff, and all others wait at no cost.
 */
export class Outage {
  lastError = '';
  #probes = 0;
  #nextProbeAt = 0;
  #isProbing = false;
  /** By destination, as those of one recipient share its outages. */
  readonly #wokenAt = new Map<number, string>();

  get isOn(): boolean {
    return this.#probes > 0;
  }

  get nextProbeAt(): number {
    return this.#nextProbeAt;
  }

  /** Until this time no attempt is admitted. While a probe is under way, nobody knows how long. */
  get closedUntil(): number {
    if (!this.isOn) return 0;
    return this.#isProbing ? Infinity : this.#nextProbeAt;
  }

  /** New settings, or a retry by hand, end the wait. */
  notice({ id, wokenAt }: { id: number; wokenAt: string }): void {
    const known = this.#wokenAt.get(id);
    const isNews = known
      ? wokenAt !== known
      : [...this.#wokenAt.values()].every((at) => at < wokenAt);
    if (isNews) this.#probes = 0;
    this.#wokenAt.set(id, wokenAt);
  }

  /** A pass for one attempt, to be handed back; none while it is not yet time. */
  admit(now: number): { isProbe: boolean } | undefined {
    if (now < this.closedUntil) return undefined;
    if (!this.isOn) return { isProbe: false };
    this.#isProbing = true;
    return { isProbe: true };
  }

  handBack({ isProbe }: { isProbe: boolean }): void {
    if (isProbe) this.#isProbing = false;
  }

  /** It has, even if only to refuse a picture. */
  answered(): void {
    this.#probes = 0;
  }

  /** For a fault of the server or the account. */
  failed(pass: { isProbe: boolean }, error: string, now: number, retryAt?: number): void {
    this.lastError = error;
    // Attempts that were under way together count as one.
    if (this.isOn && !pass.isProbe) return;
    this.#probes += 1;
    this.#nextProbeAt = retryAt ?? now + backoffMs(this.#probes);
  }
}
