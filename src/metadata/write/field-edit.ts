import { describeField } from '../../domain/fields/fields';
import type { FieldEdit } from '../../domain/fields/types';
import { canonical } from '../../domain/rules/text';
import { withoutControls } from '../charsets';
import { formatProblem } from '../../domain/fields/formats';
import type { Place } from '../../domain/fields/places';
import type { Picture } from '../read/picture';
import { targetOf, type Target } from '../read/target';
import {
  hasPhrase,
  isCopyOf,
  removedParts,
  sameItems,
  SEPARATOR,
  splitAtPhrase,
  toValue,
} from '../values';
import { editNameLists } from './name-lists';

/** A copy's items before and after an edit. */
export interface CopyChange {
  /** Only for another program's list of names. */
  address?: string;
  before: string[];
  after: string[];
}

/** In EXIF these may be the camera's own name and its own clock, which a new value leaves alone. */
const CAMERAS_OWN = ['caption', 'date_created'];
const SHORTEST_QUOTE = 6;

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
  const bringsOwnText = apply([]).length > 0;
  const winnerChanged = !sameItems(old, fresh) || (target.isBorrowed && bringsOwnText);
  const problem = winnerChanged && formatProblem(edit.field, fresh);
  if (problem) throw new Error(problem);

  const oldValues = [old, ...[...target.mainPlaces, ...target.repeats].map((copy) => copy.get())];
  const forCopy = (own: string[]) => {
    if (isCopyOf(own, old, target.maxBytes)) return winnerChanged ? fresh : own;
    return edit.reachesEveryCopy ? apply(own) : own;
  };
  const forTwin = (own: string[]) => {
    const mayBeCameras = bringsOwnText && CAMERAS_OWN.includes(edit.field);
    const isRelated =
      winnerChanged && oldValues.some((value) => resembles(own.join(), value.join()));
    return mayBeCameras && !isRelated && !isCopyOf(own, old) ? own : forCopy(own);
  };
  // This may be anybody's comment: it changes only where it quotes what the edit took out.
  const forEcho = (own: string[]) => {
    if (oldValues.some((value) => isCopyOf(own, value))) return forCopy(own);
    if (!edit.reachesEveryCopy || !winnerChanged) return own;
    const [text = '', before = '', after = ''] = [own, old, fresh].map((items) =>
      items.join(SEPARATOR),
    );
    if (bringsOwnText || after === '') {
      const parts = /\s/.test(before) ? splitAtPhrase(text, before) : [text];
      return [parts.join(after).trim()].filter(Boolean);
    }
    const isQuoted = (part: string) => part.length >= SHORTEST_QUOTE && hasPhrase(text, part);
    return removedParts(before, after).some(isQuoted) ? apply(own) : own;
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
  const forTag = winnerChanged ? () => fresh : forCopy;
  update(target.mainPlaces, forTag, winnerChanged);
  update(target.repeats, target.isList ? forCopy : forTag);
  update(target.languages, apply);
  update(target.twins, forTwin);
  update(target.echoes, forEcho);
  if (!edit.reachesEveryCopy) return changes;

  const kept = new Set(fresh.map(canonical));
  const inLists = editNameLists(picture, {
    field: edit.field,
    old: oldValues.flat(),
    rename: (name) =>
      !bringsOwnText ? apply([name])[0] : kept.has(canonical(name)) ? name : undefined,
    reachesUnlisted: !bringsOwnText,
  });
  return [...changes, ...inLists];
}

/** True for an earlier wording of the same text, or the same time with more or less detail. */
function resembles(text: string, other: string): boolean {
  const words = text.split(/\s+/);
  const shared = words.filter((word) => hasPhrase(other, word));
  const isMoreOrLess = /^\d{4}/.test(other) && (text.startsWith(other) || other.startsWith(text));
  return (
    isMoreOrLess || shared.length * 2 > words.length || (/\s/.test(other) && hasPhrase(text, other))
  );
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
