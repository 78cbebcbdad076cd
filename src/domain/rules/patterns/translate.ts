import { foldAccents } from '../text';
import { codeOf } from './escapes';
import { ANYTHING, translateSet, wordCharacter } from './sets';
import { type Anchor, type Flags, type Node, PatternError } from './syntax';

export interface Translation {
  /** JavaScript source in which group 1 is named `g1`, as helper groups shift the numbers. */
  source: string;
  /** Whether an empty match can be preferred to a longer one at the same place. */
  mayPreferEmpty: boolean;
}

interface Place {
  /** The match can succeed without passing through here. */
  optional: boolean;
  /** Inside a lookbehind, which JavaScript matches from right to left. */
  backwards: boolean;
}

export function translate(root: Node, ignoreAccents: boolean): Translation {
  return new Translator(root, ignoreAccents).translate();
}

/** The flags for a translation. Throws a `PatternError` for what no flags can express. */
export function engineFlags(root: Node): string {
  const nodes = descendants(root);
  // Only the engine's own flag makes a back-reference ignore case, and it covers the whole pattern.
  if (!nodes.some((node) => node.kind === 'reference' && node.flags.ignoreCase)) return 'u';
  if (nodes.some((node) => 'flags' in node && (node.flags.ascii || !node.flags.ignoreCase))) {
    throw new PatternError(
      'a back-reference can ignore case only if the whole pattern does, without (?a)',
    );
  }
  return 'iu';
}

function descendants(node: Node): Node[] {
  return [node, ...childrenOf(node).flatMap(descendants)];
}

function childrenOf(node: Node): Node[] {
  if (node.kind === 'sequence') return node.parts;
  if (node.kind === 'choice') return node.options;
  if (node.kind === 'conditional') return [node.yes, node.no];
  return 'body' in node ? [node.body] : [];
}

class Translator {
  private readonly nodes: Node[];
  private readonly markedGroups = new Set<number>();
  private atomicGroups = 0;

  constructor(
    private readonly root: Node,
    private readonly ignoreAccents: boolean,
  ) {
    this.nodes = descendants(root);
  }

  translate(): Translation {
    const { nodes } = this;
    return {
      source: this.emit(this.root, { optional: false, backwards: false }),
      mayPreferEmpty: nodes.some(
        (node) => node.kind === 'choice' || (node.kind === 'repeat' && node.lazy),
      ),
    };
  }

  private emit(node: Node, place: Place): string {
    const optionally = (part: Node): string => this.emit(part, { ...place, optional: true });
    switch (node.kind) {
      case 'character':
        return this.literal(node.character, node.flags);
      case 'set':
        return translateSet(node, this.ignoreAccents);
      case 'dot':
        return node.flags.dotAll ? ANYTHING : '[^\\n]';
      case 'anchor':
        return translateAnchor(node.anchor, node.flags);
      case 'sequence':
        return node.parts.map((part) => this.emit(part, place)).join('');
      case 'choice':
        return `(?:${node.options.map(optionally).join('|')})`;
      case 'group':
        return `(?<g${node.group}>${this.emit(node.body, place)})${this.mark(node.group, place)}`;
      case 'atomic': {
        if (place.backwards) return this.emit(node.body, place);
        const name = `a${++this.atomicGroups}`;
        return `(?=(?<${name}>${this.emit(node.body, place)}))\\k<${name}>`;
      }
      case 'look': {
        const inner = { optional: place.optional || node.negated, backwards: node.behind };
        return `(?${node.behind ? '<' : ''}${node.negated ? '!' : '='}${this.emit(node.body, inner)})`;
      }
      case 'repeat': {
        const body = node.min ? this.emit(node.body, place) : optionally(node.body);
        // JavaScript's `?` would reject a body that matches nothing, where Python takes it.
        if (!node.min && node.max === 1) return node.lazy ? `(?:|${body})` : `(?:${body}|)`;
        return `(?:${body}){${node.min},${node.max === Infinity ? '' : node.max}}${node.lazy ? '?' : ''}`;
      }
      case 'reference':
        return `${this.tookPart(node.group)}\\k<g${node.group}>`;
      case 'conditional': {
        const test = this.tookPart(node.group);
        return `(?:${test}${optionally(node.yes)}|(?!${test})${optionally(node.no)})`;
      }
    }
  }

  private literal(character: string, flags: Flags): string {
    return Array.from(this.ignoreAccents ? foldAccents(character) : character, (letter) => {
      const code = codeOf(letter);
      return translateSet(
        { kind: 'set', negated: false, ranges: [[code, code]], categories: [], flags },
        false,
      );
    }).join('');
  }

  /**
   * JavaScript cannot tell a group that took no part from one that matched nothing, and Python can.
   * So an optional group that is referred to also captures the whole text, which is never empty.
   */
  private mark(group: number, place: Place): string {
    const referred = this.nodes.some(
      (node) => (node.kind === 'reference' || node.kind === 'conditional') && node.group === group,
    );
    if (!place.optional || !referred) return '';
    this.markedGroups.add(group);
    return `(?<=^(?=(?<m${group}>${ANYTHING}*))${ANYTHING}*)`;
  }

  private tookPart(group: number): string {
    return this.markedGroups.has(group) ? `(?<=^(?=\\k<m${group}>$)${ANYTHING}*)` : '';
  }
}

function translateAnchor(anchor: Anchor, { multiline, ascii }: Flags): string {
  const word = wordCharacter(ascii);
  switch (anchor) {
    case '^':
      return multiline ? '(?:^|(?<=\\n))' : '^';
    case '$':
      return multiline ? '(?=\\n|$)' : '(?=\\n?$)';
    case 'A':
      return '^';
    case 'Z':
      return '$';
    case 'b':
      return `(?:(?<=${word})(?!${word})|(?<!${word})(?=${word}))`;
    case 'B':
      return `(?:(?<=${word})(?=${word})|(?<!${word})(?!${word}))`;
  }
}
