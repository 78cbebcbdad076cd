import type { ReactElement } from 'react';
import { difference } from '../words/difference';

/** What changed, in one line with a few words on either side. */
export function InlineDifference({
  before,
  after,
}: Record<'before' | 'after', string>): ReactElement {
  const { start, removed, added, end } = difference(before, after);
  return (
    <>
      {start.replace(/^.+\s((?:\S+\s+){3}\S*)$/s, '… $1')}
      {removed && <del>{removed}</del>}
      {added && <ins>{added}</ins>}
      {end.replace(/^(\S*(?:\s+\S+){3})\s.+$/s, '$1 …')}
    </>
  );
}
