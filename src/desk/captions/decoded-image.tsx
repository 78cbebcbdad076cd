import { useLayoutEffect, useRef, type ReactElement } from 'react';

const images = new WeakMap<Blob, HTMLImageElement>();

/** Decodes it once, ahead of time, and keeps it for as long as the blob is kept. */
export function imageOf(blob: Blob): HTMLImageElement {
  const known = images.get(blob);
  if (known) return known;
  const image = new Image();
  const url = (image.src = URL.createObjectURL(blob));
  const forget = (): void => URL.revokeObjectURL(url);
  image.decode().then(forget, forget);
  images.set(blob, image);
  return image;
}

/** Shows in the frame that draws the page, where a new `img` would first have to load. */
export function DecodedImage({ blob, alt }: { blob: Blob; alt: string }): ReactElement {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const image = imageOf(blob);
    image.alt = alt;
    holder.current?.append(image);
    return () => image.remove();
  }, [blob, alt]);
  return <div ref={holder} />;
}
