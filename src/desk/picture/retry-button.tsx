import { RotateCw } from 'lucide-react';
import type { ReactElement } from 'react';
import { keptFrom, retry, retryUnsent } from '../api/picture-commands';
import { useRights } from '../api/rights';
import type { Distribution, Job } from '../api/types';
import { CommandButton, ConfirmButton } from '../ui/buttons';
import { listed } from '../words/format';

interface Props {
  job: Job;
  /** The one that it stands beside. */
  delivery?: Distribution;
  className?: string;
}

/** A job's retry also sends what was cancelled, so it goes around that if it may, and else asks. */
export function RetryButton({ job, delivery, className = '' }: Props): ReactElement {
  const { canSend } = useRights()(job);
  const kept = keptFrom(job);
  const shared = { className, label: delivery && `Retry ${delivery.destination_name}` };
  const face = (
    <>
      <RotateCw aria-hidden />
      Retry
    </>
  );
  if (kept.length > 0 && !(delivery && canSend))
    return (
      <ConfirmButton
        {...shared}
        question={`Send it to ${listed(kept)} after all?`}
        consequence="A retry sends it wherever the rules choose, also where it was cancelled."
        run={(api) => retry(api, job)}
      >
        {face}
      </ConfirmButton>
    );
  return (
    <CommandButton {...shared} run={(api) => retryUnsent(api, job, canSend)}>
      {face}
    </CommandButton>
  );
}
