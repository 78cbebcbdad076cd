import { useQuery } from '@tanstack/react-query';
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

function Picture({ jobId, large, alt }: Props): ReactElement {
  const { api, thumbnails } = useServices();
  const image = useRef<HTMLImageElement>(null);
  const path = `/api/jobs/${jobId}/thumbnail${large ? '' : '?size=small'}`;
  const { data, isError } = useQuery({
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
  useEffect(() => {
    if (!data || !image.current) return;
    const url = (image.current.src = URL.createObjectURL(data));
    return () => URL.revokeObjectURL(url);
  }, [data]);
  if (data) return <img ref={image} alt={alt ?? ''} />;
  return isError ? <ImageOff aria-hidden /> : <Image aria-hidden />;
}

interface Props {
  jobId: string;
  large?: boolean;
  alt?: string;
}

/** Holds its picture only while near the screen, so a long board costs little data and memory. */
export function Thumbnail(props: Props): ReactElement {
  const frame = useRef<HTMLDivElement>(null);
  const isNear = useNearScreen(frame);
  return (
    <div ref={frame} className={props.large ? 'thumbnail large' : 'thumbnail'}>
      {isNear && <Picture {...props} />}
    </div>
  );
}
