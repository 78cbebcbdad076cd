import { plainText } from './plain-text';

/** Letters that Unicode does not take apart into a plain one and an accent. */
const SPELLINGS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ı: 'i',
};

/** It is typed on a camera's screen, a letter at a time. */
const LONGEST_STEM = 24;

/** An FTP user name that a camera's keyboard can type, and that is not among `taken`. */
export function suggestLogin(username: string, taken: string[]): string {
  if (!username.trim()) return '';
  const stem =
    plainText(username)
      .replace(/\P{ASCII}/gu, (letter) => SPELLINGS[letter] ?? letter)
      .replace(/['’]/g, '')
      .replace(/[^a-z\d]+/g, '_')
      .slice(0, LONGEST_STEM)
      .replace(/^_|_$/g, '') || 'camera';
  const used = new Set(taken.map((name) => name.toLowerCase()));
  let login = `${stem}_ftp`;
  for (let number = 2; used.has(login); number++) login = `${stem}${number}_ftp`;
  return login;
}
