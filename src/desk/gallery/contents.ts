import type { GalleryContents } from '../../domain/destinations/gallery';

export type Contents = GalleryContents;
export type Picture = Contents['pictures'][number];

const TIMEOUT_MS = 20_000;

/** From the page's own address, as a proxy may have given it another host or a prefix. */
export function addressOf(link: string): string {
  return `${location.pathname}/${link}`;
}

export async function fetchContents(): Promise<Contents | 'ended' | 'unreachable'> {
  try {
    const response = await fetch(addressOf('contents'), {
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    // Only a wrong link is ever throttled.
    if (response.status === 404 || response.status === 429) return 'ended';
    return response.ok ? ((await response.json()) as Contents) : 'unreachable';
  } catch {
    return 'unreachable';
  }
}
