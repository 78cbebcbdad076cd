import type { Destination, Forecast } from '../api/types';
import { atClock, clock, count, listed, sentence } from './format';

const pixels = (number: number): string => number.toLocaleString('en');

/** Empty for the original. */
export function sizeInWords(image: Destination['image']): string {
  const { long_edge, max_bytes, quality, color } = image ?? {};
  const parts = [
    long_edge && `${pixels(long_edge)} px`,
    max_bytes && `at most ${max_bytes / 1e6} MB`,
    quality && `quality ${quality}`,
    color === 'srgb' && 'sRGB',
  ];
  return sentence(parts.filter(Boolean).join(', '));
}

/** Empty if nothing is held back any more. */
export function embargoInWords(
  { not_before, delay_minutes }: Pick<Destination, 'not_before' | 'delay_minutes'>,
  now = Date.now(),
): string {
  const parts = [
    not_before && Date.parse(not_before) > now && `not before ${clock(not_before)}`,
    delay_minutes > 0 && `${count(delay_minutes, 'minute')} after the upload`,
  ];
  return sentence(parts.filter(Boolean).join(', and '));
}

/** What a copy would be, apart from its metadata. Each is empty where there is nothing to say. */
export function copyInWords({
  outcome,
  width,
  height,
  next_attempt_at,
  subject,
}: Forecast): Record<'size' | 'time' | 'subject', string> {
  return {
    size: width && height ? `${pixels(width)} × ${pixels(height)} px` : '',
    time: next_attempt_at && outcome === 'send' ? atClock(next_attempt_at) : '',
    subject: subject ?? '',
  };
}

/** What the copy of a bundle does not take over from these destinations. */
export function notCopied(destinations: Destination[]): string[] {
  const namesWith = (key: 'gallery_url' | 'not_before' | 'expires_at'): string =>
    listed(destinations.filter((each) => each[key]).map(({ name }) => name));
  const galleries = namesWith('gallery_url');
  const [embargoed, ending] = [namesWith('not_before'), namesWith('expires_at')];
  return [
    galleries && `Galleries start empty and get new links, for you to pass on: ${galleries}.`,
    embargoed && `Fixed embargo times are dropped, so set new ones if needed: ${embargoed}.`,
    ending && `End times are dropped, so these links stay open: ${ending}.`,
  ].filter(Boolean);
}
