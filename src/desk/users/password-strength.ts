import { blame } from '../api/problem';
import { plainText } from './plain-text';

export const SHORTEST_PASSWORD = 8;

const RUNS = [
  '01234567890123456789',
  'abcdefghijklmnopqrstuvwxyz',
  'qwertyuiop',
  'qwertzuiop',
  'azertyuiop',
  'asdfghjkl',
];
const COMMON =
  /^(p[a@]ssw[o0]rd|qwerty|letmein|welcome|iloveyou|changeme|football|admin|camera|imagebundle)$/;

/** Drops what people add to a word to make a password of it. */
const core = (text: string): string => plainText(text).replace(/[\s_.-]|\P{L}+$/gu, '');

/** Why the password is too easy to guess, if it is. `names` are those of its user. */
export function weaknessOf(password: string, names: string[]): string | undefined {
  if (Array.from(password.trim()).length < SHORTEST_PASSWORD)
    return `Too short: use at least ${SHORTEST_PASSWORD} characters.`;
  const plain = plainText(password);
  const reversed = Array.from(plain).reverse().join('');
  if (
    /^(.{1,4})\1+$/u.test(plain) ||
    RUNS.some((run) => run.includes(plain) || run.includes(reversed))
  )
    return 'Too easy to guess: it only repeats itself or runs along the keyboard.';
  const word = core(password);
  if (COMMON.test(word)) return 'Too easy to guess: it is one of the first that anyone would try.';
  if (word && names.some((name) => core(name) === word))
    return 'Too easy to guess: it is little more than the user name.';
  return undefined;
}

/** The API takes any password, so it is the desk that refuses a weak one, at the field `path`. */
export function requireStrong(path: string, password: string, names: string[]): void {
  const weakness = weaknessOf(password, names);
  if (weakness) throw blame(path, new Error(weakness));
}
