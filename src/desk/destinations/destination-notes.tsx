import { useEffect, useRef, type ReactElement } from 'react';
import { Link } from 'wouter';
import { isOvertaken, type Wishes } from '../rules/wishes';
import { useComplaints } from '../ui/form';
import { Notice } from '../ui/status';
import type { DestinationDraft } from './destination-draft';
import { Lines } from './destination-summary';

/** Rules for this destination that its page has no tick for, and leaves as they are. */
export function KeptRules({
  draft,
  heading,
  lines,
}: {
  draft: DestinationDraft;
  heading: string;
  lines: string[];
}): ReactElement {
  const link = <Link href={`/bundles/${draft.bundle.id}/rules`}>Rules</Link>;
  if (lines.length === 0) return <p className="hint">Anything else is set under {link}.</p>;
  return (
    <div className="kept">
      <h3>{heading}</h3>
      <Lines lines={lines} none="" />
      <p className="hint">Saving leaves this as it is. Change it under {link}.</p>
    </div>
  );
}

/** Shows while a change to one of `keys` would undo another's, which `theirs` puts in words. */
export function Overtaken({
  draft: { saved, savedWishes, values, keepMine, takeTheirs },
  keys,
  theirs,
}: {
  draft: DestinationDraft;
  keys: (keyof Wishes)[];
  theirs: string;
}): ReactElement | null {
  const { forget } = useComplaints();
  const overtaken = keys.filter(
    (key) => saved && isOvertaken(values.wishChanges, savedWishes, key),
  );
  const isShown = overtaken.length > 0;
  const buttons = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (isShown) buttons.current?.scrollIntoView({ block: 'center' });
  }, [isShown]);
  if (!isShown) return null;
  const button = (label: string, settle: typeof takeTheirs): ReactElement => (
    <button
      type="button"
      onClick={() => {
        forget?.();
        settle(overtaken);
      }}
    >
      {label}
    </button>
  );
  return (
    <Notice tone="held" role="status">
      <strong>This was changed elsewhere meanwhile</strong>
      <p>Saved now: {theirs}</p>
      <div className="row" ref={buttons}>
        {button('Keep mine', keepMine)}
        {button('Take theirs', takeTheirs)}
      </div>
    </Notice>
  );
}
