import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useEffect, type ReactElement } from 'react';
import { useLocation } from 'wouter';
import type { Job } from '../api/types';
import { PAGE_SIZE, pictureHref } from '../board/address';
import { useAddress } from '../board/use-address';
import { newestFirst } from '../live/merge';
import { useFilled, useJobs } from '../live/use-jobs';
import { useServices } from '../services';

export interface Neighbours {
  toPrevious?: () => void;
  toNext?: () => void;
  /** `3 of 60`, if the board lists this picture. */
  position?: string;
}

/** The pictures beside this one on the board, under its filters. The arrow keys go to them. */
export function useNeighbours(job: Job | undefined): Neighbours {
  const { filter, search } = useAddress();
  const { place } = useServices();
  const [, navigate] = useLocation();
  const list = useJobs(filter, PAGE_SIZE);
  const jobs = list.data ?? [];
  const index = jobs.findIndex(({ picture_id }) => picture_id === job?.picture_id);
  // One that has just been mended leaves a list of troubles, but keeps its place in time.
  const before = index >= 0 ? index : jobs.filter((it) => job && newestFirst(it, job) < 0).length;
  const after = index >= 0 ? index + 1 : before;
  // An old picture that was opened by its address is not worth reading the whole list for.
  const isBeyond = index < 0 && before === jobs.length && list.hasMore;
  useFilled(list, isBeyond ? 0 : after + 2);

  const to = (other: Job | undefined): (() => void) | undefined => {
    if (!job || !other || isBeyond) return undefined;
    return () => {
      const left = place.get();
      if (left) place.set({ ...left, pictureId: other.picture_id });
      // Back then leads to the board, not through every picture that was seen.
      navigate(pictureHref(other.id, search), { replace: true });
    };
  };
  const [toPrevious, toNext] = [to(jobs[before - 1]), to(jobs[after])];
  useEffect(() => {
    const step = (event: KeyboardEvent): void => {
      const { key, altKey, ctrlKey, metaKey, shiftKey } = event;
      const isBusy = document.querySelector('dialog[open]:not(.viewer), .zoomed, input:focus');
      if (altKey || ctrlKey || metaKey || shiftKey || isBusy) return;
      if (key === 'ArrowLeft') toPrevious?.();
      if (key === 'ArrowRight') toNext?.();
    };
    addEventListener('keydown', step);
    return () => removeEventListener('keydown', step);
  });
  const total = `${jobs.length}${list.hasMore ? '+' : ''}`;
  return { toPrevious, toNext, position: index < 0 ? undefined : `${index + 1} of ${total}` };
}

export function Stepper({ toPrevious, toNext, position }: Neighbours): ReactElement {
  return (
    <div className="stepper">
      <span>{position}</span>
      <button
        type="button"
        aria-label="Previous picture"
        title="Previous (←)"
        aria-disabled={!toPrevious}
        onClick={toPrevious}
      >
        <ChevronLeft aria-hidden />
      </button>
      <button
        type="button"
        aria-label="Next picture"
        title="Next (→)"
        aria-disabled={!toNext}
        onClick={toNext}
      >
        <ChevronRight aria-hidden />
      </button>
    </div>
  );
}
