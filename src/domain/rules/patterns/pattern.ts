import {
  foldCase,
  ignoresAccents,
  ignoresCase,
  type Leniency,
  leniencyOf,
  searchedText,
} from '../text';
import { spellOut, unusualCharacters } from './alphabet';
import { cluesOf } from './clues';
import { parsePattern } from './parse';
import { ANYTHING } from './sets';
import type { Groups } from './syntax';
import type { Template } from './template';
import { engineFlags, translate, type Translation } from './translate';

/** A pattern as compiled for texts with the same unusual characters. */
interface Program {
  searcher: RegExp;
  /** Matches only at `lastIndex`, and never nothing. */
  advancer?: RegExp;
}

const MOST_PROGRAMS = 8;

/** A pattern in the syntax of Python's `re`. Search with it only under a `Stopwatch`. */
export class Pattern {
  readonly groups: Groups;
  readonly clues: readonly string[];
  private readonly flags: string;
  private readonly programs = new Map<string, Program>();
  private translation?: Translation;

  /** Throws a `PatternError`. Where accents are ignored, it must be given text without them. */
  constructor(
    readonly source: string,
    private readonly leniency: Leniency = 'exact',
  ) {
    // The tree is not kept: it is large, and most patterns never get past their clues.
    const { root, groups } = parsePattern(source, ignoresCase(leniency));
    this.groups = groups;
    this.clues = cluesOf(root, leniencyOf(true, ignoresAccents(leniency)));
    this.flags = engineFlags(root);
  }

  /** False if the pattern cannot be in the text that `foldCase` made this of. Needs no stopwatch. */
  mayBeIn(foldedText: string): boolean {
    return this.clues.some((clue) => foldedText.includes(clue));
  }

  isIn(text: string): boolean {
    return search(this.programFor(text).searcher, text, 0) !== null;
  }

  /** The pieces of `written` with every match replaced, as by `re.sub`. */
  *replaced(written: string, template: Template): Generator<string> {
    const searched = searchedText(written);
    const { text } = searched;
    let copied = 0;
    if (this.mayBeIn(foldCase(text))) {
      for (const match of matches(this.programFor(text), text)) {
        yield searched.slice(copied, match.index);
        for (const part of template) {
          if (typeof part === 'string') yield part;
          else {
            const span = part ? match.indices?.groups?.[`g${part}`] : match.indices?.[0];
            if (span) yield searched.slice(...span);
          }
        }
        copied = match.index + match[0].length;
      }
    }
    yield searched.slice(copied);
  }

  private programFor(text: string): Program {
    const unusual = unusualCharacters(text);
    const key = unusual.join('');
    const known = this.programs.get(key);
    if (known) return known;

    this.translation ??= translate(
      parsePattern(this.source, ignoresCase(this.leniency)).root,
      ignoresAccents(this.leniency),
    );
    const source = spellOut(this.translation.source, unusual);
    const program: Program = { searcher: new RegExp(source, `${this.flags}dg`) };
    if (this.translation.mayPreferEmpty) {
      const advancing = `(?=(?<rest>${ANYTHING}*))${source}(?!\\k<rest>)`;
      program.advancer = new RegExp(advancing, `${this.flags}dy`);
    }
    if (this.programs.size === MOST_PROGRAMS) this.programs.clear();
    this.programs.set(key, program);
    return program;
  }
}

function* matches({ searcher, advancer }: Program, text: string): Generator<RegExpExecArray> {
  let match = search(searcher, text, 0);
  while (match) {
    yield match;
    const end = match.index + match[0].length;
    // After an empty match Python looks for a longer one at the same place, where JavaScript moves on.
    match = match[0]
      ? search(searcher, text, end)
      : ((advancer && search(advancer, text, end)) ?? search(searcher, text, end + 1));
  }
}

function search(expression: RegExp, text: string, from: number): RegExpExecArray | null {
  expression.lastIndex = splitsCharacter(text, from) ? from + 1 : from;
  let match = expression.exec(text);
  // V8 also tries assertions between the two halves of a character such as an emoji.
  while (match && splitsCharacter(text, match.index)) {
    expression.lastIndex = match.index + 1;
    match = expression.exec(text);
  }
  return match;
}

function splitsCharacter(text: string, index: number): boolean {
  return (text.codePointAt(index - 1) ?? 0) > 0xffff;
}
