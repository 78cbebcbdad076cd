import { useLayoutEffect, type RefObject } from 'react';

/**
 * Tells an element's styles how much of the window shows. A phone's keyboard covers the page
 * without making it shorter, and no CSS unit allows for that.
 */
export function useVisibleArea(element: RefObject<HTMLElement>): void {
  useLayoutEffect(() => {
    const view = window.visualViewport;
    if (!view) return;
    const measure = (): void => {
      // A page that is pinched larger keeps its layout.
      if (view.scale > 1.01) return;
      element.current?.style.setProperty('--visible-height', `${view.height}px`);
      element.current?.style.setProperty('--visible-top', `${view.offsetTop}px`);
    };
    const stopping = new AbortController();
    for (const type of ['resize', 'scroll'])
      view.addEventListener(type, measure, { signal: stopping.signal });
    measure();
    return () => stopping.abort();
  }, [element]);
}
