import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { Image, ImageOff } from 'lucide-react';
import { useEffect, useRef, useState, type ReactElement, type RefObject } from 'react';
import { useServices } from '../services';

export function useNearScreen(element: RefObject<Element>): boolean {
  const [isNear, setNear] = useState(false);
  useEffect(() => {
    const observer = new IntersectionObserver(
      (entries) => setNear(entries.at(-1)?.isIntersecting ?? false),
      { rootMargin: '400px' },
    );
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element]);
  return isNear;
}

export function useThumbnail(jobId: string, large = false): UseQueryResult<Blob> {
  const { api, thumbnails } = useServices();
  const path = `/api/jobs/${jobId}/thumbnail${large ? '' : '?size=small'}`;
  return useQuery({
    queryKey: [path],
    queryFn: ({ signal }) =>
      thumbnails.run(async () => {
        // One that was scrolled past while it waited is not fetched.
        signal.throwIfAborted();
        return (await api.call(path, { signal })).blob();
      }),
    staleTime: Infinity,
    refetchOnWindowFocus: false,
  });
}

/** Pictures need the token, so they are fetched rather than linked to. */
export function BlobImage({ blob, alt }: { blob: Blob; alt: string }): ReactElement {
  const image = useRef<HTMLImageElement>(null);
  useEffect(() => {
    if (!image.current) return;
    const url = (image.current.src = URL.createObjectURL(blob));
    return () => URL.revokeObjectURL(url);
  }, [blob]);
  return <img ref={image} alt={alt} />;
}

function Picture({ jobId, large, alt = '' }: Props): ReactElement {
  const { data, isError } = useThumbnail(jobId, large);
  if (data) return <BlobImage blob={data} alt={alt} />;
  return isError ? <ImageOff aria-hidden /> : <Image aria-hidden />;
}

interface Props {
  jobId: string;
  large?: boolean;
  alt?: string;
}

/** Holds its picture only while near the screen, so a long board costs little data and memory. */
export function Thumbnail(props: Props): ReactElement {
  const frame = useRef<HTMLSpanElement>(null);
  const isNear = useNearScreen(frame);
  return (
    <span ref={frame} className="thumbnail">
      {isNear && <Picture {...props} />}
    </span>
  );
}
