import type { CodeRow } from './code-file';

/** A bundle's codes. A code with several lists of replacements names no one. */
export interface Codes {
  delimiter: string;
  byCode: ReadonlyMap<string, string[][]>;
  /** Texts that were written as codes, whatever their variables have made of them. */
  meant?: readonly string[];
}

export interface CodeProblem {
  /** As it stands in the text, with its delimiters. */
  token: string;
  message: string;
  /** What it may have meant. */
  choices: string[];
}

export interface Expansion {
  text: string;
  /** Each code that was replaced, with its delimiters, and what took its place. */
  replaced: [token: string, text: string][];
  problems: CodeProblem[];
}

export const DEFAULT_CODE_DELIMITER = '=';
export const NO_CODES: Codes = { delimiter: DEFAULT_CODE_DELIMITER, byCode: new Map() };

/** Replacements may hold codes, which may go round in a circle. */
const DEEPEST = 4;
const MOST_CODES = 1000;
const MOST_CHOICES = 10;
/** Not the words between two equals signs in a sentence, nor a part of a query. */
const LOOKS_LIKE_CODE = /^[^\s&?/]{1,64}$/;
const IN_WEB_ADDRESS = /(:\/\/|www\.)\S*$/;

/** Of two files the later wins. */
export function codesOf(files: CodeRow[][], delimiter: string): Codes {
  const byCode = new Map<string, string[][]>();
  for (const rows of files) {
    for (const [code] of rows) byCode.delete(code);
    for (const [code, ...replacements] of rows)
      byCode.set(code, [...(byCode.get(code) ?? []), replacements]);
  }
  return { delimiter, byCode };
}

/** The same codes, told what `={serial}=` and its like in these texts come to. */
export function withMeant(codes: Codes, texts: string[], fill: (text: string) => string): Codes {
  const meant = texts
    .flatMap((text) => text.split(codes.delimiter).slice(1, -1))
    .filter((inner) => LOOKS_LIKE_CODE.test(inner) && fill(inner) !== inner)
    .map(fill);
  return { ...codes, meant: [...(codes.meant ?? []), ...meant] };
}

/** `fill` puts in the variables of a code and of its replacement. `onUse` is told of each replacement. */
export function expandCodes(
  written: string,
  codes: Codes,
  fill: (text: string) => string,
  onUse?: (replacement: string) => void,
): Expansion {
  const { delimiter } = codes;
  let budget = MOST_CODES;
  const expand = (text: string, depth: number): Expansion => {
    const [first = '', ...parts] = text.split(delimiter);
    const result: Expansion = { text: first, replaced: [], problems: [] };
    for (let index = 0; index < parts.length; index++) {
      const [inner = '', after] = [parts[index], parts[index + 1]];
      const token = delimiter + inner + delimiter;
      const found = after === undefined ? undefined : lookUp(inner, codes, fill);
      const isUnknownInAddress =
        typeof found === 'object' && IN_WEB_ADDRESS.test(result.text.slice(-500));
      if (found === undefined || isUnknownInAddress) {
        result.text += delimiter + inner;
        continue;
      }
      index++;
      if (typeof found === 'string') onUse?.(found);
      const isEndless = depth >= DEEPEST || budget-- <= 0;
      const nested =
        typeof found === 'string' && !isEndless ? expand(fill(found), depth + 1) : undefined;
      const problem =
        typeof found === 'string'
          ? nested
            ? nested.problems[0]
            : { message: `${token} holds too many further codes`, choices: [] }
          : found;
      if (problem) result.problems.push({ ...problem, token });
      else result.replaced.push([token, nested?.text ?? '']);
      result.text += (problem ? token : (nested?.text ?? '')) + (after ?? '');
    }
    return result;
  };
  return expand(written, 0);
}

/** The replacement, or what is wrong with the code, or nothing if this is no code. */
function lookUp(
  written: string,
  { delimiter, byCode, meant }: Codes,
  fill: (text: string) => string,
): string | Omit<CodeProblem, 'token'> | undefined {
  const filled = fill(written).normalize('NFC');
  const [, code = filled, column = '1'] = byCode.has(filled)
    ? []
    : (/^(.+)#(\d+)$/s.exec(filled) ?? []);
  const shown = delimiter + (filled || written) + delimiter;
  const given = byCode.get(code) ?? [];
  const [only] = given;
  if (given.length > 1) {
    const choices = given.map(
      (replacements) => replacements[Number(column) - 1] ?? replacements[0] ?? '',
    );
    return {
      message: `${shown} is given more than once in its code file: ${choices.join(' or ')}`,
      choices,
    };
  }
  if (only) {
    const message = `${shown} asks for replacement ${column}, and its code has ${only.length}: ${only.join(', ')}`;
    return only[Number(column) - 1] ?? { message, choices: only };
  }
  if (!LOOKS_LIKE_CODE.test(written) && !meant?.includes(written)) return undefined;
  const near = nearCodes(code, byCode);
  const hint = near.map(([each, name]) => `${delimiter}${each}${delimiter} (${name})`).join(' or ');
  return {
    message: `${shown} is not a code of this bundle${hint && `. Did you mean ${hint}?`}`,
    choices: near.map(([, name]) => name),
  };
}

/** The same in another case, or else those that begin alike. */
function nearCodes(code: string, byCode: Codes['byCode']): [code: string, name: string][] {
  const typed = code.toLowerCase();
  const all = [...byCode.keys()];
  const same = all.filter((each) => each.toLowerCase() === typed);
  const near =
    same.length > 0 || typed === ''
      ? same
      : all.filter((each) => each.toLowerCase().startsWith(typed));
  return near.slice(0, MOST_CHOICES).map((each) => [each, byCode.get(each)?.[0]?.[0] ?? '']);
}
