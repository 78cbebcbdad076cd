import { ChevronDown } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { Link } from 'wouter';
import { useDestinations } from '../api/queries';
import type { Summary as Counts } from '../api/types';
import { ReviewLine } from '../captions/review-line';
import type { Loading } from '../live/use-jobs';
import { useServices } from '../services';
import { useStore } from '../store';
import { Ago, Loaded } from '../ui/page';
import { ToneIcon } from '../ui/status';
import { count } from '../words/format';
import { verdictOn } from '../words/problems';
import { countHref, type Choices } from './address';
import { EmbargoLine } from './embargo-line';
import { groupsOf, keyOf } from './problem-groups';
import { ProblemItem, RefusalItem } from './problem-items';
import { useAddress } from './use-address';

/** Whether all is well, and if not why, in one line that opens. It heeds no filter but the bundle. */
export function Summary({ query }: { query: Loading<Counts> }): ReactElement {
  return (
    <section className="summary card" aria-label="Summary">
      <Loaded query={query}>{(summary) => <Contents summary={summary} />}</Loaded>
    </section>
  );
}

function Contents({ summary }: { summary: Counts }): ReactElement {
  const { pictures, not_delivered, under_way, problems, last_upload_at } = summary;
  const { search, filter } = useAddress();
  const destinationIds = (useDestinations().data ?? [])
    .filter(({ bundle_id }) => bundle_id === (filter.bundleId ?? bundle_id))
    .map(({ id }) => id);
  const isLost = useStore(useServices().feed.liveness).state === 'lost';
  const [isOpen, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  const { tone, words, more } = verdictOn(summary);
  const counts: [number, string, Choices][] = [
    [not_delivered.count, `${not_delivered.count} not delivered`, { status: 'not_delivered' }],
    [under_way.count, `${under_way.count} on the way`, { status: 'waiting' }],
    [pictures, count(pictures, 'picture'), {}],
  ];
  return (
    <>
      <div className={`verdict ${isLost ? 'off' : tone}${isOpen ? ' open' : ''}`}>
        <h2 aria-live="polite">
          <button type="button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
            <ToneIcon tone={tone} />
            <span className="words">{isLost ? `Last known: ${words}` : words}</span>
            {more > 0 && (
              <span className="more">
                +{more}
                <span> more</span>
              </span>
            )}
            <ChevronDown aria-hidden />
          </button>
        </h2>
        <p className="counts">
          {counts.map(
            ([number, label, choices], index) =>
              number > 0 && (
                <Link key={index} href={countHref(choices, search)} onClick={close}>
                  {label}
                </Link>
              ),
          )}
          {last_upload_at && (
            <span>
              Latest <Ago at={last_upload_at} />
            </span>
          )}
        </p>
      </div>
      <ReviewLine count={summary.in_review.count} />
      <EmbargoLine
        count={summary.scheduled.count}
        destinationIds={destinationIds}
        href={countHref({ status: 'scheduled' }, search)}
      />
      {isOpen && (
        <ul className="problems">
          {groupsOf(problems).map((group) => (
            <ProblemItem key={keyOf(group[0])} group={group} onFollow={close} />
          ))}
          <RefusalItem summary={summary} />
          {problems.length + summary.refused_uploads === 0 && (
            <li className="muted">Nothing is stuck. Dismissed pictures are not counted.</li>
          )}
        </ul>
      )}
    </>
  );
}
