/** The values that someone may have meant by typing or pasting a list into one box. */
export function splitValue(text: string): string[] {
  // Where lines or semicolons part the names, a comma belongs to its name.
  const separator = /[;\n]/.test(text.trim()) ? /[;\n]/ : ',';
  return text
    .split(separator)
    .map((part) => part.trim())
    .filter(Boolean);
}
