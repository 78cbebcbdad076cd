import { useQuery } from '@tanstack/react-query';
import { X, ZoomIn, ZoomOut } from 'lucide-react';
import { useLayoutEffect, useRef, useState, type MouseEvent, type ReactElement } from 'react';
import type { Job } from '../api/types';
import { useServices } from '../services';
import { IconButton } from '../ui/buttons';
import { Dialog } from '../ui/dialog';
import { BlobImage, useThumbnail } from '../ui/thumbnail';
import { asText, fileSize } from '../words/format';
import { Stepper, type Neighbours } from './neighbours';

interface Props {
  job: Job;
  neighbours: Neighbours;
  onClose: () => void;
}

/** The original on the whole screen, and at its own size to check a face. */
export function Viewer({ job, neighbours, onClose }: Props): ReactElement {
  const { api } = useServices();
  const path = `/api/jobs/${job.id}/original`;
  const thumbnail = useThumbnail(job.id, true).data;
  const original = useQuery({
    queryKey: [path],
    queryFn: async ({ signal }) => (await api.call(path, { signal })).blob(),
    staleTime: Infinity,
    gcTime: 0,
  });
  const blob = original.data ?? thumbnail;

  const stage = useRef<HTMLDivElement>(null);
  // The point to keep in the middle, in shares of the picture's width and height.
  const [point, setPoint] = useState<{ jobId: string; x: number; y: number }>();
  const zoom = point?.jobId === job.id && original.data ? point : undefined;
  const toggle = (x = 0.5, y = 0.5): void => setPoint(zoom ? undefined : { jobId: job.id, x, y });
  useLayoutEffect(() => {
    if (!zoom || !stage.current) return;
    const { scrollWidth, scrollHeight, clientWidth, clientHeight } = stage.current;
    stage.current.scrollTo(
      zoom.x * scrollWidth - clientWidth / 2,
      zoom.y * scrollHeight - clientHeight / 2,
    );
  }, [zoom]);
  const toggleAt = ({ target, clientX, clientY }: MouseEvent): void => {
    if (!(target instanceof HTMLImageElement)) return;
    const { left, top, width, height } = target.getBoundingClientRect();
    const { naturalWidth, naturalHeight } = target;
    // The picture is drawn in the middle of its element, as large as fits.
    const scale = Math.min(width / naturalWidth, height / naturalHeight);
    toggle(
      0.5 + (clientX - left - width / 2) / (naturalWidth * scale),
      0.5 + (clientY - top - height / 2) / (naturalHeight * scale),
    );
  };
  return (
    <Dialog className="viewer" title={job.filename} onClose={onClose}>
      <div className="row controls">
        <Stepper {...neighbours} />
        <IconButton
          icon={zoom ? ZoomOut : ZoomIn}
          label={zoom ? 'Fit the screen' : 'Actual size'}
          onClick={() => toggle()}
        />
        <IconButton icon={X} label="Close" onClick={onClose} />
      </div>
      <div
        ref={stage}
        className={zoom ? 'stage zoomed' : 'stage'}
        role="group"
        aria-label="Picture"
        tabIndex={0}
        onClick={toggleAt}
      >
        {blob && <BlobImage blob={blob} alt={job.filename} />}
      </div>
      <p className="words">
        {original.isPending && <em>Loading all {fileSize(job.size)}… </em>}
        {original.isError && <em>This is a small copy. {original.error.message} </em>}
        {asText(job.metadata.caption)}
      </p>
    </Dialog>
  );
}
