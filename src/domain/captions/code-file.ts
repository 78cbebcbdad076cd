/** A code, then its replacements. */
export type CodeRow = [code: string, ...replacements: string[]];

export interface CodeFile {
  /** A code is there more than once only if the file gives it differently. */
  rows: CodeRow[];
  warnings: string[];
}

const MOST_WARNINGS = 20;
const SEPARATOR_NAMES = { ';': 'semicolons', ',': 'commas' };

/** Reads a code replacement file as editors and spreadsheets save it. */
export function parseCodeFile(saved: string): CodeFile {
  const text = saved
    .normalize('NFC')
    .replace(/\r\n?/g, '\n')
    .replace(/^sep=.\n/, '\n');
  const separator = separatorOf(text);
  const warnings =
    separator === '\t'
      ? []
      : [`The file has no tabs, so it was read as separated by ${SEPARATOR_NAMES[separator]}.`];
  const byCode = new Map<string, { line: number; replacements: string[] }[]>();
  for (const { line, cells } of rowsOf(text, separator)) {
    const [first = '', ...replacements] = cells;
    const code = first.trim();
    // A spreadsheet pads every row to the widest.
    while (replacements.at(-1) === '') replacements.pop();
    if (code.startsWith('//') || cells.join('').trim() === '') continue;
    if (code === '') warnings.push(`Line ${line} has no code, and was left out.`);
    else if (replacements.length === 0)
      warnings.push(`Line ${line} has nothing after its code, and was left out.`);
    else {
      const known = byCode.get(code) ?? [];
      const isRepeat = known.some(
        (each) => each.replacements.join('\t') === replacements.join('\t'),
      );
      if (!isRepeat) byCode.set(code, [...known.slice(0, MOST_WARNINGS), { line, replacements }]);
    }
  }
  for (const [code, given] of byCode) {
    const choices = given.map(
      ({ line, replacements }) => `${replacements[0] ?? ''} (line ${line})`,
    );
    if (given.length > 1)
      warnings.push(`"${code}" names no one, as it is given for ${choices.join(' and ')}.`);
  }
  const rows = [...byCode].flatMap(([code, given]) =>
    given.map(({ replacements }): CodeRow => [code, ...replacements]),
  );
  const more = warnings.splice(MOST_WARNINGS).length;
  return {
    rows,
    warnings: [
      ...warnings.map((each) => each.slice(0, 500)),
      ...(more > 0 ? [`And ${more} more warnings.`] : []),
    ],
  };
}

/** Tabs, unless no row has one. Then whichever of the others comes first in most rows. */
function separatorOf(text: string): '\t' | ';' | ',' {
  const lines = text.split('\n').filter((line) => !/^\W?\/\//.test(line));
  if (lines.some((line) => /\S *\t/.test(line))) return '\t';
  const firsts = lines.map((line) => /[;,]/.exec(line)?.[0]);
  const count = (mark: string) => firsts.filter((each) => each === mark).length;
  if (count(';') + count(',') === 0) return '\t';
  return count(';') >= count(',') ? ';' : ',';
}

/**
 * A spreadsheet quotes whole cells, while a typed row may begin with a quoted nickname, or leave a
 * quote open. A CSV parser would let that swallow the rows after it.
 */
function* rowsOf(text: string, separator: string): Generator<{ line: number; cells: string[] }> {
  const cell = new RegExp(
    `(?:"((?:[^"\\t]|""){0,5000})"(?=[${separator}\\n]|$)|([^${separator}\\n]*))([${separator}\\n]|$)`,
    'gy',
  );
  let row = { line: 1, cells: [] as string[] };
  let line = 1;
  for (const [whole, quoted, bare = '', end] of text.matchAll(cell)) {
    row.cells.push((quoted?.replaceAll('""', '"') ?? bare).replace(/[^\P{Cc}\n]/gu, ''));
    line += whole.split('\n').length - 1;
    if (end === separator) continue;
    yield row;
    row = { line, cells: [] };
  }
}
