const LEAST_SWIPE_PX = 50;

/** Lets `slide` follow a finger, and calls `step` with 1 for a swipe to the left and -1 for the right. */
export function onSwipe(slide: HTMLElement, step: (by: number) => void): void {
  let startX: number | undefined;
  const isZoomed = (): boolean => (visualViewport?.scale ?? 1) > 1.01;
  const end = (): void => {
    startX = undefined;
    slide.style.translate = '';
  };
  // On a picture that is zoomed in, a finger pans.
  visualViewport?.addEventListener('resize', () => slide.classList.toggle('zoomed', isZoomed()));
  slide.onpointerdown = (event) => {
    if (!event.isPrimary || event.button !== 0 || isZoomed()) {
      end();
      return;
    }
    startX = event.clientX;
    slide.setPointerCapture(event.pointerId);
  };
  slide.onpointermove = ({ clientX }) => {
    if (startX !== undefined) slide.style.translate = `${clientX - startX}px`;
  };
  slide.onpointerup = ({ clientX }) => {
    const distance = (startX ?? clientX) - clientX;
    end();
    if (Math.abs(distance) >= LEAST_SWIPE_PX) step(Math.sign(distance));
  };
  slide.onpointercancel = end;
}
