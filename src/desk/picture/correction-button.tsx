import { ImageUp } from 'lucide-react';
import { useRef, type ReactElement } from 'react';
import { Link, useLocation } from 'wouter';
import { useCommand } from '../api/queries';
import type { Job } from '../api/types';
import { pictureHref } from '../board/address';
import { useAddress } from '../board/use-address';
import { Failure, Notice } from '../ui/status';

/** Uploads under the picture's own name, whatever a download called the file, to make a version of it. */
export function CorrectionButton({ job, isMain }: { job: Job; isMain?: boolean }): ReactElement {
  const input = useRef<HTMLInputElement>(null);
  const { search } = useAddress();
  const [, navigate] = useLocation();
  const path = `/api/bundles/${job.bundle_id}/uploads?filename=${encodeURIComponent(job.filename)}`;
  const { mutate, isPending, error, data } = useCommand(async (api, file: File) => {
    const made = await api.upload<Job>(path, file, () => undefined);
    // Unless the user has moved on while it was uploading.
    if (made.picture_id === job.picture_id && location.pathname.endsWith(job.id))
      navigate(pictureHref(made.id, search), { replace: true });
    return made;
  });
  return (
    <>
      <button
        type="button"
        className={isMain ? 'primary' : undefined}
        aria-busy={isPending}
        onClick={() => !isPending && input.current?.click()}
      >
        <ImageUp aria-hidden />
        {isPending ? 'Uploading…' : 'Upload a corrected file'}
      </button>
      <input
        ref={input}
        type="file"
        accept="image/jpeg"
        hidden
        onChange={({ target }) => {
          if (target.files?.[0]) mutate(target.files[0]);
          target.value = '';
        }}
      />
      <Failure error={error} />
      {data && data.picture_id !== job.picture_id && (
        <Notice tone="note" role="alert">
          The image in that file differs, so it came in as{' '}
          <Link href={pictureHref(data.id, search)}>a new picture</Link>. This one stays as it is.
        </Notice>
      )}
    </>
  );
}
