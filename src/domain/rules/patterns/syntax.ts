export type Category = 'd' | 'D' | 's' | 'S' | 'w' | 'W';
/** The first and last code point. */
export type Range = readonly [number, number];

export interface Flags {
  ascii: boolean;
  ignoreCase: boolean;
  multiline: boolean;
  dotAll: boolean;
  verbose: boolean;
}

export interface CharacterSet {
  kind: 'set';
  negated: boolean;
  ranges: Range[];
  categories: Category[];
  flags: Flags;
}

export type Anchor = '^' | '$' | 'A' | 'Z' | 'b' | 'B';

export type Node =
  | { kind: 'character'; character: string; flags: Flags }
  | CharacterSet
  | { kind: 'dot'; flags: Flags }
  | { kind: 'anchor'; anchor: Anchor; flags: Flags }
  | { kind: 'sequence'; parts: Node[] }
  | { kind: 'choice'; options: Node[] }
  | { kind: 'group'; group: number; body: Node }
  | { kind: 'atomic'; body: Node }
  | { kind: 'look'; behind: boolean; negated: boolean; body: Node }
  | { kind: 'repeat'; min: number; max: number; lazy: boolean; body: Node }
  | { kind: 'reference'; group: number; flags: Flags }
  | { kind: 'conditional'; group: number; yes: Node; no: Node };

export interface Groups {
  count: number;
  names: Map<string, number>;
}

export interface Syntax {
  root: Node;
  groups: Groups;
}

/** What is wrong with a pattern or a replacement. */
export class PatternError extends Error {
  override name = 'PatternError';
}

/** Reads a pattern or a replacement from left to right. */
export class Scanner {
  position = 0;

  constructor(private readonly text: string) {}

  get done(): boolean {
    return this.position >= this.text.length;
  }

  sees(expected: string): boolean {
    return this.text.startsWith(expected, this.position);
  }

  eat(expected: string): boolean {
    const found = this.sees(expected);
    if (found) this.position += expected.length;
    return found;
  }

  /** Consumes what a sticky expression matches here. */
  take(expression: RegExp): RegExpExecArray | null {
    expression.lastIndex = this.position;
    const match = expression.exec(this.text);
    if (match) this.position += match[0].length;
    return match;
  }

  /** The next character; `problem` is what it means if there is none. */
  next(problem: string, at = this.position): string {
    return this.take(/./suy)?.[0] ?? this.fail(problem, at);
  }

  fail(problem: string, at = this.position): never {
    throw new PatternError(`${problem} at position ${at}`);
  }
}
