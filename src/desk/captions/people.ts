import { plainWords, type Roster } from './roster';
import { formValueOf, isSame, itemsOf, PEOPLE, type Metadata, type Values } from './values';

/** Ana Silva is not named where the text says Ana Silva Costa, if that is somebody else. */
function namedIn(caption: string, names: string[]): string[] {
  let rest = `${plainWords(caption)} `;
  const longestFirst = [...new Set(names)].sort((a, b) => b.length - a.length);
  return longestFirst.filter((name) => {
    const words = `${plainWords(name)} `;
    if (!rest.includes(words)) return false;
    rest = rest.replaceAll(words, ' | ');
    return true;
  });
}

interface Typing {
  field: string;
  text: string;
  /** The people of the codes and matches that were just put into the text. */
  chosen: string[];
}

/**
 * The values that typing in a text field changes. The people shown follow the caption, so that
 * mending a name there does not leave the wrong person for the rules to route on.
 */
export function afterTyping(
  { field, text, chosen }: Typing,
  values: Values,
  saved: Metadata,
  roster: Roster,
): Values {
  const people = [values[PEOPLE] ?? formValueOf(saved[PEOPLE], true)].flat();
  const [shown, beingTyped] = [people.slice(0, -1), people.slice(-1)];
  let next = shown;
  if (field === 'caption') {
    // A single word of a roster, such as Rice, is too often just a word.
    const fullNames = roster.entries.flatMap(({ person }) => (person?.includes(' ') ? person : []));
    const known = [...shown, ...itemsOf(saved[PEOPLE]), ...fullNames];
    const before = namedIn(itemsOf(values.caption ?? saved.caption).join(' '), known);
    const after = namedIn(text, known);
    next = [
      ...shown.filter((name) => after.includes(name) || !before.includes(name)),
      ...after.filter((name) => !before.includes(name)),
    ];
  }
  next = itemsOf([...next, ...chosen]);
  return { [field]: text, ...(!isSame(next, shown) && { [PEOPLE]: [...next, ...beingTyped] }) };
}
