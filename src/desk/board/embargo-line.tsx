import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { useNextRelease } from '../live/use-next-release';
import { atClock } from '../words/format';

interface Props {
  count: number;
  destinationIds: number[];
  /** Lists exactly the pictures that were counted. */
  href: string;
}

/** No trouble, and so in no colour. */
export function EmbargoLine({ count, destinationIds, href }: Props): ReactElement | null {
  const next = useNextRelease(count, destinationIds);
  if (count === 0) return null;
  return (
    <p className="embargo-line">
      <Link href={href}>{count} under embargo</Link>
      {next && ` · ${count > 1 ? 'the next goes' : 'goes'} ${atClock(next)}`}
    </p>
  );
}
