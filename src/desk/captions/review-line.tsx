import { Pencil } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { countHref } from '../board/address';
import { useAddress } from '../board/use-address';
import { queueHref } from './address';

/** Under the summary's verdict, and in view on a phone too: nothing is sent until somebody acts. */
export function ReviewLine({ count }: { count: number }): ReactElement | null {
  const { search } = useAddress();
  if (count === 0) return null;
  return (
    <p className="row spread review-line">
      <Link href={countHref({ status: 'review' }, search)}>{count} in review</Link>
      <Link className="button primary" href={queueHref({}, search)}>
        <Pencil aria-hidden />
        Start captioning
      </Link>
    </p>
  );
}
