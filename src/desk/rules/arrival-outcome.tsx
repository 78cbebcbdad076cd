import type { ReactElement } from 'react';
import type { Preview } from '../api/types';
import { InlineDifference } from '../ui/inline-difference';
import { Facts } from '../ui/page';
import { Chip } from '../ui/status';
import { asText, fieldLabel } from '../words/format';

/** What happens to a picture before it is routed, if anything does. */
export function ArrivalOutcome({
  preview: { arrival_changes: changes, review },
}: {
  preview: Preview;
}): ReactElement | null {
  if (changes.length === 0 && !review) return null;
  return (
    <li className="stack" aria-label="On arrival">
      <div className="row spread">
        <h3>On arrival</h3>
        {review ? (
          <Chip tone="held">Would wait for review</Chip>
        ) : (
          <Chip tone="good">Needs no review</Chip>
        )}
      </div>
      <Facts
        facts={changes.map(({ field, before, after }) => [
          fieldLabel(field),
          before === null ? (
            asText(after)
          ) : (
            <InlineDifference before={asText(before)} after={asText(after)} />
          ),
        ])}
      />
    </li>
  );
}
