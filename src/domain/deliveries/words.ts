import type { DestinationSettings } from '../destinations/events';
import { looksLikeAddress } from '../fields/addresses';
import type { Reading } from '../fields/types';
import { fillText, variablesIn } from '../rules/variables';

const LONGEST_SUBJECT = 250;

/** The tag addresses to read for the words that a destination shows beside a picture. Nothing if it shows none. */
export function wordsNeed(destination: DestinationSettings): string[] | undefined {
  if (destination.type === 'mail')
    return variablesIn(destination.subject ?? '', 2).filter(looksLikeAddress);
  return destination.type === 'gallery' ? [] : undefined;
}

/** From the destination's own copy, and under the name that it has there. */
export function wordsFor(
  destination: DestinationSettings,
  name: string,
  { metadata }: Reading,
): { caption: string | null; subject: string } {
  const template = (destination.type === 'mail' && destination.subject) || '';
  // One line, so that no field can begin a header.
  const line = template
    .split('{stem}')
    .map((part) => fillText(part, { ...metadata, filename: name }, 2))
    .join(name.replace(/\.\w+$/, ''))
    .replace(/[\p{Cc}\s]+/gu, ' ')
    .trim();
  return {
    caption: metadata.caption?.toString() ?? null,
    subject: Array.from(line).slice(0, LONGEST_SUBJECT).join('') || name,
  };
}
