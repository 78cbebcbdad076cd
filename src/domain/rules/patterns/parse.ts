import { withPlainSpacing } from '../text';
import { readCategory, readEscapedCharacter, readOctal, readSet } from './escapes';
import { type Flags, type Groups, type Node, Scanner, type Syntax } from './syntax';

const DEEPEST_GROUP = 100;
const MOST_REPEATS = 2 ** 31 - 2;
const GROUP_NAME = /^[\p{XID_Start}_]\p{XID_Continue}*$/u;

/** Parses the syntax of Python's `re`, or throws a `PatternError`. */
export function parsePattern(source: string, ignoreCase: boolean): Syntax {
  return new Parser(new Scanner(source.normalize('NFC'))).parse(ignoreCase);
}

class Parser {
  private readonly groups: Groups = { count: 0, names: new Map() };
  private readonly closedGroups = new Set<number>();
  private depth = 0;

  constructor(private readonly scanner: Scanner) {}

  parse(ignoreCase: boolean): Syntax {
    let flags = { ascii: false, ignoreCase, multiline: false, dotAll: false, verbose: false };
    for (;;) {
      this.skipComments(flags);
      const letters = this.scanner.take(/\(\?([aimsux]+)\)/y)?.[1];
      if (letters === undefined) break;
      flags = this.withFlags(flags, letters, '');
    }
    const root = this.choice(flags);
    if (!this.scanner.done) this.scanner.fail('a ) closes nothing');
    return { root, groups: this.groups };
  }

  private choice(flags: Flags): Node {
    const first = this.sequence(flags);
    const options = [first];
    while (this.scanner.eat('|')) options.push(this.sequence(flags));
    return options.length === 1 ? first : { kind: 'choice', options };
  }

  private sequence(flags: Flags): Node {
    const parts: Node[] = [];
    let repeated = false;
    for (;;) {
      this.skipComments(flags);
      if (this.scanner.done || this.scanner.sees('|') || this.scanner.sees(')')) break;
      const at = this.scanner.position;
      const counts = this.counts();
      if (counts) {
        const body = parts.pop();
        if (!body || body.kind === 'anchor') return this.scanner.fail('nothing to repeat', at);
        if (repeated) this.scanner.fail('a repeat is repeated', at);
        const lazy = this.scanner.eat('?');
        const repeat: Node = { kind: 'repeat', ...counts, lazy, body };
        parts.push(!lazy && this.scanner.eat('+') ? { kind: 'atomic', body: repeat } : repeat);
      } else parts.push(this.atom(flags));
      repeated = counts !== undefined;
    }
    return { kind: 'sequence', parts };
  }

  private skipComments(flags: Flags): void {
    this.scanner.take(
      flags.verbose
        ? /(?:[ \t-\r]|#[^\n]*|\(\?#(?:\\.|[^\\)])*\))*/sy
        : /(?:\(\?#(?:\\.|[^\\)])*\))*/sy,
    );
  }

  /** Braces that hold no count are text. */
  private counts(): { min: number; max: number } | undefined {
    if (this.scanner.eat('*')) return { min: 0, max: Infinity };
    if (this.scanner.eat('+')) return { min: 1, max: Infinity };
    if (this.scanner.eat('?')) return { min: 0, max: 1 };
    const braces = this.scanner.take(/\{(?!\})(\d*)(?:,(\d*))?\}/y);
    if (!braces) return undefined;
    const [whole, least, most = least] = braces;
    const at = this.scanner.position - whole.length;
    const min = Number(least);
    const max = most ? Number(most) : Infinity;
    if (Math.max(min, Number(most)) > MOST_REPEATS) this.scanner.fail('count is too large', at);
    if (max < min) this.scanner.fail(`${whole} has its larger count first`, at);
    return { min, max };
  }

  private atom(flags: Flags): Node {
    const character = this.scanner.next('unexpected end');
    switch (character) {
      case '(':
        return this.parenthesis(flags);
      case '[':
        return readSet(this.scanner, flags);
      case '\\':
        return this.escape(flags);
      case '\r':
        this.scanner.eat('\n');
        return { kind: 'character', character: '\n', flags };
      case '.':
        return { kind: 'dot', flags };
      case '^':
      case '$':
        return { kind: 'anchor', anchor: character, flags };
      default:
        return { kind: 'character', character: withPlainSpacing(character), flags };
    }
  }

  private escape(flags: Flags): Node {
    const { scanner } = this;
    const anchor = (['A', 'Z', 'b', 'B'] as const).find((letter) => scanner.eat(letter));
    if (anchor) return { kind: 'anchor', anchor, flags };
    const category = readCategory(scanner);
    if (category) return { kind: 'set', negated: false, ranges: [], categories: [category], flags };
    const octal = readOctal(scanner);
    if (octal !== undefined) return { kind: 'character', character: octal, flags };
    const number = scanner.take(/\d\d?/y)?.[0];
    if (number) return { kind: 'reference', group: this.closedGroup(number), flags };
    return { kind: 'character', character: readEscapedCharacter(scanner), flags };
  }

  private parenthesis(flags: Flags): Node {
    const opened = this.scanner.position - 1;
    if (++this.depth > DEEPEST_GROUP) this.scanner.fail('groups are nested too deeply', opened);
    const node = this.scanner.eat('?') ? this.extension(flags, opened) : this.capture(flags);
    if (!this.scanner.eat(')')) this.scanner.fail('missing ) for the (', opened);
    this.depth--;
    return node;
  }

  private capture(flags: Flags): Node {
    const group = ++this.groups.count;
    const body = this.choice(flags);
    this.closedGroups.add(group);
    return { kind: 'group', group, body };
  }

  private extension(flags: Flags, opened: number): Node {
    const { scanner } = this;
    const look = scanner.take(/(<?)([=!])/y);
    if (look) {
      const body = this.choice(flags);
      return { kind: 'look', behind: look[1] === '<', negated: look[2] === '!', body };
    }
    if (scanner.eat('>')) return { kind: 'atomic', body: this.choice(flags) };
    if (scanner.eat('P<')) return this.namedCapture(flags, opened);
    if (scanner.eat('P=')) {
      const name = scanner.take(/[^)]*/y)?.[0] ?? '';
      if (!GROUP_NAME.test(name)) scanner.fail(`bad group name "${name}"`, opened);
      return { kind: 'reference', group: this.closedGroup(name), flags };
    }
    const tested = scanner.take(/\(([^)]*)\)/y)?.[1];
    if (tested !== undefined) {
      const group = this.closedGroup(tested);
      const yes = this.sequence(flags);
      const no: Node = scanner.eat('|') ? this.sequence(flags) : { kind: 'sequence', parts: [] };
      if (scanner.sees('|')) scanner.fail('a conditional has more than two branches');
      return { kind: 'conditional', group, yes, no };
    }
    const scoped = scanner.take(/([aimsux]*)(?:-([imsx]+))?:/y);
    if (scoped) return this.choice(this.withFlags(flags, scoped[1] ?? '', scoped[2] ?? ''));
    if (scanner.take(/[aimsux]+\)/y)) scanner.fail('flags such as (?i) must come first', opened);
    if (scanner.sees('<')) scanner.fail('a named group is written (?P<name>…)', opened);
    if (scanner.sees('#')) scanner.fail('missing ) for the comment', opened);
    return scanner.fail('unknown kind of group', opened);
  }

  private namedCapture(flags: Flags, opened: number): Node {
    const name = this.scanner.take(/([^>]*)>/y)?.[1] ?? this.scanner.fail('missing >', opened);
    if (!GROUP_NAME.test(name)) this.scanner.fail(`bad group name "${name}"`, opened);
    if (this.groups.names.has(name)) this.scanner.fail(`two groups are named "${name}"`, opened);
    this.groups.names.set(name, this.groups.count + 1);
    return this.capture(flags);
  }

  private closedGroup(name: string): number {
    const group = /^\d+$/.test(name) ? Number(name) : this.groups.names.get(name);
    if (group !== undefined && this.closedGroups.has(group)) return group;
    return this.scanner.fail(`no group ${name} ends before its use`);
  }

  private withFlags(flags: Flags, on: string, off: string): Flags {
    if (/a.*u|u.*a/.test(on) || Array.from(off).some((letter) => on.includes(letter))) {
      this.scanner.fail('flags contradict each other');
    }
    const state = (letter: string, before: boolean): boolean =>
      on.includes(letter) || (before && !off.includes(letter));
    return {
      ascii: state('a', flags.ascii) && !on.includes('u'),
      ignoreCase: state('i', flags.ignoreCase),
      multiline: state('m', flags.multiline),
      dotAll: state('s', flags.dotAll),
      verbose: state('x', flags.verbose),
    };
  }
}
