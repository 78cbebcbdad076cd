import type { ReactElement } from 'react';
import type { Destination, RulesDocument } from '../api/types';
import { picturesFor, requirementsInWords, rewriteInWords } from '../rules/summary';
import { Facts } from '../ui/page';
import { atClock, sentence } from '../words/format';
import { embargoInWords, sizeInWords } from '../words/outlets';
import { hasEnded } from './ways';

const MOST_LINES = 6;

export function Lines({ lines, none }: { lines: string[]; none: string }): ReactElement {
  if (lines.length === 0) return <span className="muted">{none}</span>;
  return (
    <ul className="summary-lines">
      {lines.slice(0, MOST_LINES).map((line, index) => (
        <li key={index}>{line}</li>
      ))}
      {lines.length > MOST_LINES && <li className="muted">And {lines.length - MOST_LINES} more</li>}
    </ul>
  );
}

export function DestinationSummary({
  destination,
  rules,
}: {
  destination: Destination;
  rules: RulesDocument;
}): ReactElement {
  const { id, requirements, image, subject, expires_at } = destination;
  const ifSet: [string, string][] = [
    ['Size', sizeInWords(image)],
    ['Embargo', embargoInWords(destination)],
    ['Subject', subject ?? ''],
    ['Ends', expires_at && !hasEnded(destination) ? sentence(atClock(expires_at)) : ''],
  ];
  const rewrites = rules.destination_transforms?.[id] ?? [];
  return (
    <div className="destination-summary">
      <Facts
        facts={[
          ['Gets', <Lines lines={picturesFor(rules, id)} none="No pictures" />],
          ['Rewrites', <Lines lines={rewrites.map(rewriteInWords)} none="None" />],
          ['Requires', <Lines lines={requirementsInWords(requirements)} none="Nothing" />],
          ...ifSet.filter(([, words]) => words),
        ]}
      />
    </div>
  );
}
