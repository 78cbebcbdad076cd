import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { blame } from '../api/problem';

/** Reads JSON as leniently as the API does. A mistake is reported with its line. */
export function parseRules(text: string): unknown {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  const [first] = errors;
  if (!first) return value;
  const line = text.slice(0, first.offset).split('\n').length;
  const fault = printParseErrorCode(first.error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  throw blame('rules', new Error(`Line ${line}: ${fault}.`));
}

/** A request with the rules as they were typed, so that the server sees even a key given twice. */
export function withRules(request: object, text: string): string {
  parseRules(text);
  const others = JSON.stringify(request).slice(1, -1);
  return `{${others && `${others},`}"rules":${text}\n}`;
}

function inKeyOrder(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => a.localeCompare(b)));
}

/** Rules read back as they were written, so the order of their keys means nothing. */
export function isSameJson(a: unknown, b: unknown): boolean {
  return JSON.stringify(a, inKeyOrder) === JSON.stringify(b, inKeyOrder);
}
