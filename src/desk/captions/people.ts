import { plainWords, type Roster } from './roster';
import {
  additionsOf,
  changesOf,
  formValueOf,
  isSame,
  itemsOf,
  PEOPLE,
  type Changes,
  type Metadata,
  type Value,
  type Values,
} from './values';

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

/** The people shown, less those whom the caption named and the one that replaces it does not. */
function peopleKept(caption: Value, former: Metadata): string[] {
  const shown = itemsOf(former[PEOPLE]);
  const before = namedIn(itemsOf(former.caption).join(' '), shown);
  const after = namedIn(itemsOf(caption).join(' '), shown);
  return shown.filter((name) => after.includes(name) || !before.includes(name));
}

/** Lays values over others. A caption that comes without people takes its forerunner's away. */
export function laidOver(values: Values, former: Metadata): Values {
  if (values.caption === undefined || PEOPLE in values) return values;
  const kept = peopleKept(values.caption, former);
  return isSame(kept, former[PEOPLE]) ? values : { ...values, [PEOPLE]: [...kept, ''] };
}

/** Values that were typed over `base`, for another editor's version. People go with the caption. */
export function carriedOver(values: Values, base: Metadata, theirs: Metadata): Values {
  if (values.caption === undefined || PEOPLE in values) return values;
  const mine = namedIn(itemsOf(values.caption).join(' '), itemsOf(base[PEOPLE]));
  const people = itemsOf([...peopleKept(values.caption, theirs), ...mine]);
  return isSame(people, theirs[PEOPLE]) ? values : { ...values, [PEOPLE]: [...people, ''] };
}

/** For one of several pictures: a caption with people of its own replaces those of the old one. */
export function editOfOne(values: Values, saved: Metadata): Changes {
  const changes = additionsOf(values, saved);
  const named = itemsOf(values[PEOPLE]);
  if (!changes.caption || named.length === 0) return changes;
  const people = [...peopleKept(changes.caption, saved), ...named];
  return { ...changes, ...changesOf({ [PEOPLE]: people }, saved) };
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
