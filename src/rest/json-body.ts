import type { Request } from 'express';
import { parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { decodeText } from '../common/decode-text';
import { AppError, invalid } from '../common/errors';
import { formatPath } from '../common/validation';

/** The text of a body that `express.raw` has read; empty if there is none. */
export function textOfBody(request: Request): string {
  const bytes: unknown = request.body;
  const charset = /charset="?([\w-]+)/i.exec(request.get('Content-Type') ?? '')?.[1];
  return Buffer.isBuffer(bytes) ? decodeText(bytes, charset) : '';
}

/** JSON as people paste it: with comments and trailing commas. A key given twice is refused, as one would be lost. */
export function parseLenientJson(text: string): unknown {
  const errors: ParseError[] = [];
  try {
    const tree = parseTree(text, errors, { allowTrailingComma: true });
    if (errors[0]) throw syntaxError(text, errors[0]);
    return tree && valueOf(tree, []);
  } catch (error) {
    if (error instanceof RangeError) throw new AppError('invalid', 'The body is nested too deeply');
    throw error;
  }
}

function valueOf(node: Node, path: (string | number)[]): unknown {
  const children = node.children ?? [];
  if (node.type === 'array')
    return children.map((child, index) => valueOf(child, [...path, index]));
  if (node.type !== 'object') return node.value;
  const entries = new Map<string, unknown>();
  for (const { children: [name, value] = [] } of children) {
    const key = String(name?.value);
    if (entries.has(key))
      throw invalid([{ path: formatPath([...path, key]), message: 'is given twice' }]);
    entries.set(key, value && valueOf(value, [...path, key]));
  }
  return Object.fromEntries(entries);
}

// It quotes at most one character, as the body may hold a password.
function syntaxError(text: string, { error, offset }: ParseError): AppError {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  const place = `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
  const fault = printParseErrorCode(error)
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase();
  return new AppError(
    'invalid',
    `The body is not valid JSON at ${place}: ${fault}.${hintFor(text.charAt(offset), fault)}`,
  );
}

function hintFor(character: string, fault: string): string {
  if (fault === 'invalid escape character') return ' Write each backslash twice, as in "\\\\s".';
  if (character === '`') return ' Leave out the ``` lines around it.';
  if (/[“”„‘’']/.test(character))
    return ` Use straight double quotes (") in place of ${character}.`;
  if (/[^\0-\x7f]/.test(character))
    return ` The character there is U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}.`;
  return character === '\0' ? ' It looks like UTF-16: save it as UTF-8.' : '';
}
