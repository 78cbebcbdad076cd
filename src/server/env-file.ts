import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { messageOf, StartupError, systemCodeOf } from '../common/errors';
import { decodeText } from '../common/decode-text';

export interface EnvFile {
  values: Record<string, string>;
  /** They name lines and never values, which may be secrets. */
  warnings: string[];
}

const LINE_END = /\r\n?|\n/;
const ASSIGNMENT = /^\s*(?:export\s+)?([\w.-]+)\s*=(.*)$/s;
const BLANK_OR_COMMENT = /^\s*(#|$)/;
const OUR_SETTING = /^\s*(export\s+)?IMAGEBUNDLE_/i;
const PASSWORD = /^IMAGEBUNDLE_ADMIN_(FTP_)?PASSWORD$/;

/** The process's variables, over those in the file. */
export function loadEnvironment(path = '.env'): { env: NodeJS.ProcessEnv; warnings: string[] } {
  const { values, warnings } = parseEnvFile(readText(path));
  return { env: { ...values, ...process.env }, warnings };
}

function readText(path: string): string {
  let bytes = Buffer.alloc(0);
  try {
    bytes = readFileSync(path);
    return decodeText(bytes);
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT') return '';
    const lines = bytes.toString('latin1').split(LINE_END);
    const index = lines.findIndex((line) => !isUtf8(Buffer.from(line, 'latin1')));
    if (index >= 0) throw refusal(index + 1, 'save the file as UTF-8');
    throw new StartupError(`Cannot read .env: ${messageOf(error)}`);
  }
}

/** Node's own parser and dotenv both pass over what they do not understand, in silence. */
export function parseEnvFile(text: string): EnvFile {
  if (text.includes('\0')) throw new StartupError('Cannot read .env: save it as UTF-8');
  const lines = text.split(LINE_END);
  const given = new Map<string, { value: string; number: number }>();
  const warnings: string[] = [];
  for (let index = 0; index < lines.length; index++) {
    const [line = '', number] = [lines[index], index + 1];
    if (BLANK_OR_COMMENT.test(line)) continue;
    const [, name, rest = ''] = ASSIGNMENT.exec(line) ?? [];
    if (!name) throw refusal(number, 'write NAME=value, or begin the line with # for a comment');
    if (OUR_SETTING.test(name) && !name.startsWith('IMAGEBUNDLE_'))
      throw refusal(number, `write ${name} in capitals`);
    const warn = (words: string) => warnings.push(`.env line ${number}: ${words}`);

    let value: string;
    if (/^\s*["'`]/.test(rest)) {
      value = quotedValue(name, [rest.trimStart(), ...lines.slice(number)], number);
      index += value.split('\n').length - 1;
      // A stored key that was made from this spelling must stay the same.
      if (name === 'IMAGEBUNDLE_SECRET_KEY' && /^\s*"/.test(rest))
        value = value.replaceAll('\\n', '\n');
    } else if (/^[^#]*\sIMAGEBUNDLE_\w+=/.test(rest))
      throw refusal(number, 'put each setting on a line of its own');
    else value = bareValue(name, rest, warn);

    const earlier = given.get(name);
    if (earlier?.value && earlier.value !== value)
      warn(`${name} is also set in line ${earlier.number}. The later line counts.`);
    given.set(name, { value, number });
  }
  return {
    values: Object.fromEntries([...given].map(([name, { value }]) => [name, value])),
    warnings,
  };
}

/** `lines` begin with the opening quote. Only other programs' values may go over several. */
function quotedValue(name: string, lines: string[], number: number): string {
  const nextSetting = lines.findIndex(
    (line, index) => index > 0 && (OUR_SETTING.test(name) || OUR_SETTING.test(line)),
  );
  const text = lines.slice(0, nextSetting < 0 ? undefined : nextSetting).join('\n');
  const quote = text.charAt(0);
  const end = text.indexOf(quote, 1);
  if (end < 0) throw refusal(number, `the ${quote} that opens the value of ${name} is not closed`);
  const rest = text.slice(end + 1).split('\n')[0] ?? '';
  if (!BLANK_OR_COMMENT.test(rest) || (PASSWORD.test(name) && rest.startsWith('#'))) {
    throw refusal(
      number,
      `${name} goes on after its closing ${quote}. Put the whole value in another kind of quotes`,
    );
  }
  return text.slice(1, end);
}

function bareValue(name: string, text: string, warn: (words: string) => void): string {
  const isPassword = PASSWORD.test(name);
  const comment = text.search(isPassword ? /(?<=\s)#/ : /#/);
  if (comment < 0) return text.trim();
  const value = text.slice(0, comment).trim();
  const isPlainComment = /\s#(\s|$)/.test(text.slice(Math.max(0, comment - 1), comment + 2));
  if (!isPlainComment)
    warn(`the # in ${name} begins a comment. If it belongs to the value, put the value in quotes.`);
  return value;
}

function refusal(number: number, advice: string): StartupError {
  return new StartupError(`Cannot understand .env line ${number}: ${advice}`);
}
