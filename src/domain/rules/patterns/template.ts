import { readControl, readOctal } from './escapes';
import { type Groups, Scanner } from './syntax';

/** Literal text and group numbers; 0 is the whole match. */
export type Template = (string | number)[];

/** Parses a replacement as Python's `re.sub` does, plus `$1`. Throws a `PatternError`. */
export function parseTemplate(replacement: string, groups: Groups): Template {
  const scanner = new Scanner(replacement);
  const template: Template = [];
  while (!scanner.done) {
    const dollar = scanner.take(/\$([1-9]\d*)/y);
    if (dollar) template.push(Number(dollar[1]) <= groups.count ? Number(dollar[1]) : dollar[0]);
    else if (scanner.eat('\\')) template.push(readEscape(scanner, groups));
    else template.push(scanner.take(/.[^\\$]*/sy)?.[0] ?? '');
  }
  return template;
}

function readEscape(scanner: Scanner, groups: Groups): string | number {
  const at = scanner.position - 1;
  const octal = readOctal(scanner);
  if (octal !== undefined) return octal;
  const name = scanner.eat('g')
    ? (scanner.take(/<([^>]+)>/y)?.[1] ?? scanner.fail('\\g needs a group, as in \\g<1>,', at))
    : scanner.take(/\d\d?/y)?.[0];
  if (name === undefined) return readControl(scanner) ?? '\\';
  const group = /^\d+$/.test(name) ? Number(name) : groups.names.get(name);
  if (group !== undefined && group <= groups.count) return group;
  return scanner.fail(`the pattern has no group ${name}, used`, at);
}
