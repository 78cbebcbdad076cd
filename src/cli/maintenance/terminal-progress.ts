import type { Progress } from './progress';

interface Output {
  isTTY?: boolean;
  write(text: string): unknown;
}

const REDRAW_MS = 100;
const LOG_LINE_MS = 5000;

/** Redraws one line on a terminal. Elsewhere, a slow step writes a line now and then, and every step one at its end. */
export class TerminalProgress implements Progress {
  #step: { name: string; total: number | undefined; done: number } | undefined;
  #shownAt = 0;

  constructor(private readonly output: Output) {}

  step(name: string, total?: number): void {
    this.end();
    this.#step = { name, total, done: 0 };
    this.#shownAt = Date.now();
    if (this.output.isTTY) this.#show(false);
  }

  advance(count = 1): void {
    if (!this.#step) return;
    this.#step.done += count;
    if (Date.now() - this.#shownAt >= (this.output.isTTY ? REDRAW_MS : LOG_LINE_MS))
      this.#show(!this.output.isTTY);
  }

  warn(message: string): void {
    this.#write(`Warning: ${message}\n`);
  }

  end(): void {
    this.#show(true);
    this.#step = undefined;
  }

  #show(endsLine: boolean): void {
    if (!this.#step) return;
    const { name, total, done } = this.#step;
    this.#write(
      `${name}: ${done}${total === undefined ? '' : ` of ${total}`}${endsLine ? '\n' : ''}`,
    );
    this.#shownAt = Date.now();
  }

  #write(text: string): void {
    this.output.write(this.output.isTTY ? `\r\x1b[K${text}` : text);
  }
}
