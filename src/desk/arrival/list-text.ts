/** As in `{caption:0,5}`, a comma inside braces parts nothing. */
const OUTSIDE_BRACES = '(?![^{}]*\\})';

/** A list as it is typed into one box. Where semicolons or lines part it, commas belong to the items. */
export function itemsOfText(text: string): string[] {
  const separator = /[;\n]/.test(text.trim()) ? '[;\\n]' : ',';
  return text
    .split(new RegExp(separator + OUTSIDE_BRACES))
    .map((item) => item.trim())
    .filter(Boolean);
}

export function textOfItems(items: string[]): string {
  if (items.every((item) => itemsOfText(item).length <= 1)) return items.join(', ');
  return items.join('; ') + (items.length === 1 ? ';' : '');
}
