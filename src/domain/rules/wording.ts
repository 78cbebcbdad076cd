// Fields and rules in a photographer's words, for the desk and for alerts.

/** `A, B and C`. */
export function listed(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');
}

export function sentence(text: string): string {
  // A field's name keeps its spelling.
  return /^[a-z]+( |$)/.test(text) ? text.charAt(0).toUpperCase() + text.slice(1) : text;
}

const FIELD_LABELS = new Map([
  ['persons_shown', 'People shown'],
  ['byline', 'Photographer'],
  ['byline_title', "Photographer's title"],
  ['job_id', 'Job ID'],
  ['filename', 'File name'],
]);

/** A tag's address stays as it is. */
export function fieldLabel(name: string): string {
  if (name.includes(':')) return name;
  return FIELD_LABELS.get(name) ?? sentence(name.replaceAll('_', ' '));
}

/** `persons_shown contains "A_B"` as `People shown contains "A_B"`. */
export function ruleInWords(description: string): string {
  return sentence(
    description.replace(/"(?:[^"\\]|\\.)*"|[\w:/-]+/g, (word) =>
      /^[a-z]+(_[a-z]+)+$|^byline$/.test(word) ? fieldLabel(word).toLowerCase() : word,
    ),
  );
}

interface Hold {
  cause?: string | null;
  missing_fields?: string[];
  other_requirements?: string[];
}

/** Other requirements come as whole sentences, which may be the owner's own. */
export function holdInWords(destination: string, hold: Hold): string {
  const { cause, missing_fields = [], other_requirements = [] } = hold;
  if (cause === 'unreadable') return `${destination} goes by metadata that cannot be read`;
  if (cause === 'codes') return `Held back from ${destination}: a code names no one`;
  const fields = listed(missing_fields.map(fieldInSentence));
  const others = other_requirements.map(ruleInWords).join('; ');
  if (!fields) return `Held back from ${destination}${others && `: ${others}`}`;
  return `${destination} needs ${articleOf(fields)}${fields}${others && `. ${others}`}`;
}

const lowered = (text: string): string => text.replace(/^[A-Z](?=[a-z])/, (a) => a.toLowerCase());
const fieldInSentence = (name: string): string =>
  name.includes(':') ? name : lowered(fieldLabel(name));

function articleOf(words: string): string {
  if (/^(keywords|people|instructions|usage terms|\S+:)/.test(words)) return '';
  return /^[aeio]/.test(words) ? 'an ' : 'a ';
}
