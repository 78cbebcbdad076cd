import { useQuery } from '@tanstack/react-query';
import { useEffect, useRef, type ReactElement } from 'react';
import { useServices } from '../services';
import { useKeys } from './keys';

/** What the photographer said into the camera. It needs the token, so it is fetched. */
export function Memo({ jobId }: { jobId: string }): ReactElement {
  const { api } = useServices();
  const path = `/api/jobs/${jobId}/memo`;
  const { data, error } = useQuery({
    queryKey: [path],
    queryFn: async ({ signal }) => (await api.call(path, { signal })).blob(),
    staleTime: Infinity,
    gcTime: 0,
  });
  const audio = useRef<HTMLAudioElement>(null);
  useEffect(() => {
    if (!data || !audio.current) return;
    const url = (audio.current.src = URL.createObjectURL(data));
    return () => URL.revokeObjectURL(url);
  }, [data]);
  useKeys({
    memo() {
      // The player itself shows that it cannot play a file.
      if (audio.current?.paused) audio.current.play().catch(() => undefined);
      else audio.current?.pause();
    },
  });
  if (error) return <p className="hint">The voice memo could not be loaded. {error.message}</p>;
  return <audio ref={audio} className="memo" controls aria-label="Voice memo" />;
}
