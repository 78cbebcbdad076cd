import { useCallback, useLayoutEffect } from 'react';
import { useServices } from '../services';

export const itemIdOf = (pictureId: string): string => `picture-${pictureId}`;

/**
 * Goes back to the picture that was looked at last, rather than to a distance from the top, which
 * arrivals change. The function returned notes the place when a picture is opened.
 */
export function usePlace(search: string, isDrawn: boolean): (pictureId: string) => void {
  const { place } = useServices();
  useLayoutEffect(() => {
    const left = place.get();
    if (!isDrawn || !left) return;
    place.set(undefined);
    if (left.search !== search) return;
    const item = document.getElementById(itemIdOf(left.pictureId));
    scrollTo(0, item ? scrollY + item.getBoundingClientRect().top - left.top : left.scrollY);
    item?.querySelector('a')?.focus({ preventScroll: true });
  }, [place, search, isDrawn]);
  return useCallback(
    (pictureId) => {
      const top = document.getElementById(itemIdOf(pictureId))?.getBoundingClientRect().top ?? 0;
      place.set({ search, pictureId, top, scrollY });
    },
    [place, search],
  );
}
