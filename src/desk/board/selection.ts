import { useCallback, useEffect, useRef, useState } from 'react';
import type { Job } from '../api/types';

export interface Selection {
  /** Of jobs, so a picture that is corrected meanwhile drops out rather than being sent unseen. */
  ids: ReadonlySet<string>;
  /** With `extend`, all from the one that was toggled before. */
  toggle: (id: string, extend: boolean) => void;
  set: (ids: string[]) => void;
}

export function useSelection(shown: Job[], isSelecting: boolean): Selection {
  const [ids, setIds] = useState<ReadonlySet<string>>(new Set());
  if (!isSelecting && ids.size > 0) setIds(new Set());
  // Kept out of `toggle`, which would otherwise redraw every row on each update.
  const order = useRef<string[]>([]);
  useEffect(() => {
    order.current = shown.map(({ id }) => id);
  }, [shown]);
  const last = useRef('');
  const toggle = useCallback((id: string, extend: boolean) => {
    const [from, to] = [order.current.indexOf(last.current), order.current.indexOf(id)];
    const range =
      extend && from >= 0 ? order.current.slice(Math.min(from, to), Math.max(from, to) + 1) : [id];
    last.current = id;
    setIds((before) =>
      before.has(id)
        ? new Set([...before].filter((each) => !range.includes(each)))
        : new Set([...before, ...range]),
    );
  }, []);
  return { ids, toggle, set: (all) => setIds(new Set(all)) };
}
