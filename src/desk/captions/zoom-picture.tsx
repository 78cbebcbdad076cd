import { useQuery } from '@tanstack/react-query';
import { ZoomIn, ZoomOut } from 'lucide-react';
import { useRef, useState, type KeyboardEvent, type PointerEvent, type ReactElement } from 'react';
import type { Job } from '../api/types';
import { useServices } from '../services';
import { IconButton } from '../ui/buttons';
import { BlobImage, useThumbnail } from '../ui/thumbnail';
import { DecodedImage } from './decoded-image';
import { useKeys } from './keys';
import { FITTED, MIDDLE, moved, scaled, type Point, type Zoom } from './zoom';

const CLOSE_UP = 3;
/** A finger never lands quite still. */
const TAP_PX = 6;

const KEY_MOVES: Record<string, (zoom: Zoom) => Zoom> = {
  '+': (zoom) => scaled(zoom, 1.5, MIDDLE),
  '=': (zoom) => scaled(zoom, 1.5, MIDDLE),
  '-': (zoom) => scaled(zoom, 1 / 1.5, MIDDLE),
  '0': () => FITTED,
  ArrowLeft: (zoom) => moved(zoom, { x: 0.2, y: 0 }),
  ArrowRight: (zoom) => moved(zoom, { x: -0.2, y: 0 }),
  ArrowUp: (zoom) => moved(zoom, { x: 0, y: 0.2 }),
  ArrowDown: (zoom) => moved(zoom, { x: 0, y: -0.2 }),
};

const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

/** The large thumbnail, and over it the original once somebody looks closer. */
export function ZoomPicture({ job, onLeave }: { job: Job; onLeave: () => void }): ReactElement {
  const { api } = useServices();
  const [zoom, setZoom] = useState(FITTED);
  const isZoomed = zoom.scale > 1;
  const thumbnail = useThumbnail(job.id, true);
  const path = `/api/jobs/${job.id}/original`;
  const original = useQuery({
    queryKey: [path],
    queryFn: async ({ signal }) => (await api.call(path, { signal })).blob(),
    enabled: isZoomed,
    staleTime: Infinity,
    gcTime: 0,
  });

  const frame = useRef<HTMLDivElement>(null);
  const fingers = useRef(new Map<number, Point>());
  const travelled = useRef(0);
  const shareOf = ({ x, y }: Point): Point => {
    const box = frame.current?.getBoundingClientRect();
    return box ? { x: (x - box.left) / box.width, y: (y - box.top) / box.height } : MIDDLE;
  };
  const toggle = (at = MIDDLE): void => setZoom(isZoomed ? FITTED : scaled(FITTED, CLOSE_UP, at));

  function press({ pointerId, clientX, clientY, currentTarget }: PointerEvent): void {
    currentTarget.setPointerCapture(pointerId);
    travelled.current = fingers.current.size > 0 ? Infinity : 0;
    fingers.current.set(pointerId, { x: clientX, y: clientY });
  }
  function drag({ pointerId, clientX, clientY }: PointerEvent): void {
    const [from, to] = [fingers.current.get(pointerId), { x: clientX, y: clientY }];
    if (!from) return;
    const other = [...fingers.current].find(([id]) => id !== pointerId)?.[1];
    fingers.current.set(pointerId, to);
    travelled.current += distance(from, to);
    const [start, end, pivot] = [shareOf(from), shareOf(to), other && shareOf(other)];
    const spread = other ? distance(to, other) / Math.max(distance(from, other), 1) : 1;
    setZoom((now) =>
      pivot ? scaled(now, spread, pivot) : moved(now, { x: end.x - start.x, y: end.y - start.y }),
    );
  }
  function lift({ pointerId, clientX, clientY, type, button }: PointerEvent): void {
    const isTap = fingers.current.delete(pointerId) && travelled.current < TAP_PX;
    if (isTap && type === 'pointerup' && button === 0) toggle(shareOf({ x: clientX, y: clientY }));
  }
  function steer(event: KeyboardEvent): void {
    if (event.key === 'Escape') onLeave();
    const move = KEY_MOVES[event.key];
    if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    setZoom(move);
  }
  useKeys({
    zoom() {
      toggle();
      if (isZoomed) onLeave();
      else frame.current?.focus();
    },
  });

  return (
    <div className={isZoomed ? 'zoom-picture close' : 'zoom-picture'}>
      <div
        ref={frame}
        role="group"
        aria-label="Picture. Plus and minus zoom, and the arrows move it"
        tabIndex={0}
        onPointerDown={press}
        onPointerMove={drag}
        onPointerUp={lift}
        onPointerCancel={lift}
        onKeyDown={steer}
        onWheel={({ deltaY, clientX, clientY }) => {
          const at = shareOf({ x: clientX, y: clientY });
          setZoom((now) => scaled(now, Math.exp(-deltaY / 400), at));
        }}
      >
        <div
          style={{
            transform: `translate(${zoom.x * 100}%, ${zoom.y * 100}%) scale(${zoom.scale})`,
          }}
        >
          {thumbnail.data && <DecodedImage blob={thumbnail.data} alt={job.filename} />}
          {isZoomed && original.data && <BlobImage blob={original.data} alt="" />}
        </div>
      </div>
      {thumbnail.error && <p>{thumbnail.error.message}</p>}
      {isZoomed && !original.data && (
        <p>{original.isError ? 'This is a small copy.' : 'Loading the original…'}</p>
      )}
      <IconButton
        icon={isZoomed ? ZoomOut : ZoomIn}
        label={isZoomed ? 'Fit the picture' : 'Zoom in'}
        onClick={() => toggle()}
      />
    </div>
  );
}
