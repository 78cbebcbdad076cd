import { searchTextOf } from '../../domain/jobs/search';

export interface CodeRow {
  code: string;
  replacements: string[];
}

export interface RosterEntry extends CodeRow {
  /** Who is shown where it is used. Nobody for a team or a stock phrase. */
  person: string | undefined;
  /** Its first replacement without case and accents, with a space before each word. */
  words: string;
}

export interface Roster {
  delimiter: string;
  entries: RosterEntry[];
}

export interface Match {
  entry: RosterEntry;
  /** What takes the place of what was typed. */
  text: string;
}

/** What the text from `start` to the caret may stand for. */
export interface Offer {
  start: number;
  matches: Match[];
}

export const NO_ROSTER: Roster = { delimiter: '=', entries: [] };

const MOST_MATCHES = 8;
/** With fewer letters, most words of a sentence would begin somebody's name. */
const SHORTEST_NAME = 3;
const MOST_NAME_WORDS = 4;

/** Each word has a space before it, so that `includes` finds the starts of words. */
export function plainWords(text: string): string {
  return ` ${searchTextOf(text)
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim()}`;
}

/** Of two files the later wins, as on the server. */
export function rosterOf(files: CodeRow[][], delimiter: string): Roster {
  const rows = files.reduce((earlier, file) => {
    const codes = new Set(file.map(({ code }) => code));
    return [...earlier.filter(({ code }) => !codes.has(code)), ...file];
  }, []);
  // A team has a code of its own, and also stands in its players' rows.
  const teams = new Set(
    rows.flatMap(({ replacements: [first, ...more] }) => more.filter((each) => each !== first)),
  );
  const entries = rows.map((row) => {
    const [first = ''] = row.replacements;
    const isPhrase = first.includes('{') || (/\p{Ll}/u.test(first) && !/\p{Lu}/u.test(first));
    const person = isPhrase || teams.has(first) ? undefined : first.trim() || undefined;
    return { ...row, person, words: plainWords(first) };
  });
  return { delimiter, entries };
}

/** `h10#2` is the second replacement of `h10`. */
function lookUp(written: string, { entries }: Roster, fold = (code: string) => code): Match[] {
  const withCode = (code: string, column: number): Match[] =>
    entries
      .filter((entry) => fold(entry.code) === fold(code.normalize('NFC')))
      .flatMap((entry) => {
        const text = entry.replacements[column - 1];
        return text === undefined ? [] : { entry, text };
      });
  const whole = withCode(written, 1);
  const [, code, column] = /^(.+)#(\d+)$/.exec(written) ?? [];
  return whole.length > 0 || code === undefined ? whole : withCode(code, Number(column));
}

/** Whether the server would take this for a code, known or not. */
const looksLikeCode = (text: string): boolean => /^[^\s&?/]{1,64}$/.test(text);

/** Replaces each code that names exactly one entry. The others stay, for the server to explain. */
export function expandCodes(written: string, roster: Roster): { text: string; used: Match[] } {
  const { delimiter } = roster;
  const [first = '', ...parts] = written.split(delimiter);
  const used: Match[] = [];
  let text = first;
  for (let index = 0; index < parts.length; index++) {
    const [inner = '', after] = [parts[index], parts[index + 1]];
    const found = after === undefined ? [] : lookUp(inner, roster);
    if (after === undefined || (found.length === 0 && !looksLikeCode(inner))) {
      text += delimiter + inner;
      continue;
    }
    index++;
    const only = found.length === 1 ? found[0] : undefined;
    if (only) used.push(only);
    text += (only?.text ?? delimiter + inner + delimiter) + after;
  }
  return { text, used };
}

/** A code that was left with one delimiter, which the server takes for text. */
export function halfCodeIn(text: string, roster: Roster): string | undefined {
  const { delimiter } = roster;
  // The last word may still be being typed.
  const words = text.split(/[\s,.;:!?()]+/).slice(0, -1);
  return words.find((word) => {
    const parts = word.split(delimiter);
    return parts.length === 2 && parts.includes('') && lookUp(parts.join(''), roster).length > 0;
  });
}

const lowerCase = (text: string): string => text.toLowerCase();
const firstOf = (entry: RosterEntry): Match => ({ entry, text: entry.replacements[0] ?? '' });

function named(typed: string, { entries }: Roster): Match[] {
  const words = plainWords(typed);
  return words === ' ' ? [] : entries.filter((entry) => entry.words.includes(words)).map(firstOf);
}

/** The code itself first, then those that begin with it, then names. */
function coded(typed: string, roster: Roster): Match[] {
  const begun = roster.entries.filter(({ code }) => lowerCase(code).startsWith(lowerCase(typed)));
  const all = [
    ...lookUp(typed, roster),
    ...lookUp(typed, roster, lowerCase),
    ...begun.map(firstOf),
    ...named(typed, roster),
  ];
  const seen = new Set<RosterEntry>();
  return all.filter(({ entry }) => !seen.has(entry) && seen.add(entry));
}

/** The matches for the code, or the part of a name, with which `before` ends. */
export function offerFor(before: string, roster: Roster): Offer | undefined {
  const offer = (typed: string, matches: Match[]): Offer | undefined =>
    matches.length > 0
      ? { start: before.length - typed.length, matches: matches.slice(0, MOST_MATCHES) }
      : undefined;
  const { delimiter } = roster;
  const lastWord = /\S*$/.exec(before.slice(-200))?.[0] ?? '';
  const parts = lastWord.split(delimiter);
  if (parts.length % 2 === 0) {
    const typed = parts.at(-1) ?? '';
    return offer(delimiter + typed, coded(typed, roster));
  }
  // A whole code that is still there names several people, or is in the wrong case.
  if (parts.length > 1 && parts.at(-1) === '') {
    const typed = parts.at(-2) ?? '';
    return offer(delimiter + typed + delimiter, lookUp(typed, roster, lowerCase));
  }
  // Without its delimiter, a code of only digits would be offered for every score.
  const bare = /\d/.test(lastWord) && /\p{L}/u.test(lastWord);
  const codes = bare ? offer(lastWord, lookUp(lastWord, roster, lowerCase)) : undefined;
  if (codes) return codes;

  const tail = /\p{L}[\p{L}\p{M}'’. -]*$/u.exec(before.slice(-200))?.[0] ?? '';
  if (!/[\p{L}\p{M}]$/u.test(tail)) return undefined;
  const words = tail.split(' ').slice(-MOST_NAME_WORDS);
  for (let from = 0; from < words.length; from++) {
    const typed = words.slice(from).join(' ').trimStart();
    const matches = typed.length < SHORTEST_NAME ? [] : named(typed, roster);
    if (matches.length > 0)
      return offer(
        typed,
        matches.filter(({ text }) => !before.endsWith(text)),
      );
  }
  return undefined;
}
