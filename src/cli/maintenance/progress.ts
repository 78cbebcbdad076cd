/** How a long command tells what it is doing. */
export interface Progress {
  /** Begins a step, which ends the one before. */
  step(name: string, total?: number): void;
  advance(count?: number): void;
  warn(message: string): void;
}
