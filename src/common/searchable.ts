/** Search ignores case and accents: nobody types "Müller" exactly at the side of a pitch. */
export function searchable(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
}
