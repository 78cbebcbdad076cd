import type { Metadata } from '../fields/types';
import { foldAccents, foldCase } from '../rules/text';

const SEARCHED = ['caption', 'headline', 'event', 'keywords', 'persons_shown', 'personality'];

/** Without case and accents: nobody types "Łódź" exactly at the side of a pitch. */
function searchable(text: string): string {
  return foldCase(foldAccents(text.normalize('NFKC'))).replace(/[’‘]/g, "'");
}

export function searchTextOf(filename: string, metadata: Metadata = {}): string {
  return searchable([filename, ...SEARCHED.flatMap((name) => metadata[name] ?? [])].join('\n'));
}

/** A picture must have each of them. */
export function wordsOf(query: string): string[] {
  return [...new Set(searchable(query).split(/[\s,]+/))].filter(Boolean);
}
