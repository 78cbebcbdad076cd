import { describeField } from '../../domain/fields/fields';
import type { FieldEdit } from '../../domain/fields/types';
import { withoutControls } from '../charsets';
import { isIsoDate } from '../dates';
import type { Place } from '../places';
import type { Picture } from '../read/picture';
import { targetOf, type Target } from '../read/target';
import { isCopyOf, removedPart, sameItems, SEPARATOR, toValue } from '../values';

/** A copy's items before and after an edit. */
export interface CopyChange {
  before: string[];
  after: string[];
}

const FORMATS = new Map([
  [
    'date_created',
    { accepts: isIsoDate, wanted: 'a date like 2026-02-14 or 2026-02-14T18:30:00+01:00' },
  ],
  ['urgency', { accepts: (text: string) => /^\d$/.test(text), wanted: 'one digit' }],
  [
    'rating',
    {
      accepts: (text: string) => /^(-1|[0-4](\.\d+)?|5(\.0+)?)$/.test(text),
      wanted: 'a number from -1 to 5',
    },
  ],
]);

export function formatProblem(name: string, items: readonly string[]): string | undefined {
  const format = FORMATS.get(name);
  const bad = items.find((item) => format && !format.accepts(item));
  return format && bad !== undefined ? `${name} must be ${format.wanted}, not "${bad}"` : undefined;
}

/** Runs one edit on every copy that it should reach, and tells what it did to each. */
export function runFieldEdit(picture: Picture, edit: FieldEdit): CopyChange[] {
  const info = describeField(edit.field);
  if ('problem' in info) throw new Error(info.problem);
  if (!info.writable) throw new Error(`${edit.field} is read-only`);
  const target = targetOf(picture, edit.field);
  if (target.damage) throw new Error(`${edit.field} cannot be rewritten. ${target.damage}`);

  const apply = (items: string[]) => applyTo(items, edit, target);
  const old = target.winner;
  const fresh = apply(old);
  const winnerChanged = !sameItems(old, fresh);
  const problem = winnerChanged && formatProblem(edit.field, fresh);
  if (problem) throw new Error(problem);

  const tags = [...target.mainPlaces, ...target.repeats];
  const oldValues = [old, ...tags.map((copy) => copy.get())];
  const forDiffering = (own: string[]) => (edit.reachesEveryCopy ? apply(own) : own);
  const forTwin = (own: string[]) => {
    if (!isCopyOf(own, old, target.maxBytes)) return forDiffering(own);
    return winnerChanged ? fresh : own;
  };
  const forEcho = (own: string[]) => {
    if (oldValues.some((value) => isCopyOf(own, value))) return forTwin(own);
    // This may be the camera's own comment: take out what was meant to go, and do nothing else.
    const edited = forDiffering(own);
    const isShortened = edited.length > 0 && edited.join().length < own.join().length;
    const removed = removedPart(old.join(), fresh.join());
    const heldWhatWent = fresh.length > 0 && removed !== '' && own.join().includes(removed);
    return isShortened || heldWhatWent ? edited : own;
  };

  const changes: CopyChange[] = [];
  const update = (copies: Place[], next: (own: string[]) => string[], evenIfAbsent = false) => {
    for (const copy of copies) {
      const before = copy.get();
      const after = before.length > 0 || evenIfAbsent ? next(before) : before;
      if (sameItems(before, after)) continue;
      copy.set(after);
      changes.push({ before, after });
    }
  };
  const forTag = winnerChanged ? () => fresh : forTwin;
  update(target.mainPlaces, forTag, winnerChanged);
  update(target.repeats, forTag);
  update(target.languages, apply);
  update(target.twins, forTwin);
  update(target.echoes, forEcho);
  return changes;
}

function applyTo(items: string[], edit: FieldEdit, { isList }: Target): string[] {
  const value = toValue(items, isList);
  const result = [edit.apply(value) ?? []].flat();
  if (sameItems(result, [value ?? []].flat())) return items;
  const texts = result.map(withoutControls).filter((text) => text.trim() !== '');
  // Several creators are edited as one text, and stored apart again.
  return !isList && items.length > 1 && edit.field === 'byline'
    ? texts.flatMap((text) => text.split(SEPARATOR)).filter((text) => text.trim() !== '')
    : texts;
}
