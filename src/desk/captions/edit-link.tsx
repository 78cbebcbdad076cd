import { Pencil } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { useRights } from '../api/rights';
import type { Job } from '../api/types';
import { useAddress } from '../board/use-address';
import { editorHref } from './address';

interface Props {
  job: Job;
  isMain?: boolean;
  children: string;
}

/** Opens the picture in the editor, if this version is the user's to change. */
export function EditLink({ job, isMain, children }: Props): ReactElement | null {
  const { search } = useAddress();
  const { canAct } = useRights()(job);
  if (!canAct || job.withdrawn || job.replaced_by !== null) return null;
  return (
    <Link className={isMain ? 'button primary' : 'button'} href={editorHref(job.id, search)}>
      <Pencil aria-hidden />
      {children}
    </Link>
  );
}
