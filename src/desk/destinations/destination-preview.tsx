import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import type { Preview } from '../api/types';
import { forecastForNew, withRequired } from '../rules/draft-forecast';
import type { Trial } from '../rules/idle-notes';
import { isSameJson } from '../rules/json';
import { PREVIEWS } from '../rules/preview';
import { Outcome, PreviewPanel } from '../rules/preview-panel';
import { withWishes } from '../rules/wishes';
import { useServices } from '../services';
import { useSettled } from '../ui/settled';
import { Failure } from '../ui/status';
import { listed } from '../words/format';
import type { DestinationDraft } from './destination-draft';
import { valuesOf, type DestinationValues } from './form-values';

export function DestinationPreview({ draft }: { draft: DestinationDraft }): ReactElement {
  const { bundle, saved, wishes } = draft;
  const rules = saved ? withWishes(bundle.rules, saved.id, wishes) : bundle.rules;
  return (
    <PreviewPanel
      // The preview is run again when this time changes, and a destination has its own.
      bundle={{ ...bundle, updated_at: `${bundle.updated_at} ${saved?.updated_at ?? ''}` }}
      rules={rules === bundle.rules ? undefined : JSON.stringify(rules)}
    >
      {(preview, trial) => <OwnOutcome {...{ draft, preview, trial }} />}
    </PreviewPanel>
  );
}

/** What the API can try only once it is saved. */
function untried({ saved, values, wishes }: DestinationDraft): string[] {
  const others = saved ? values.wishChanges.otherRequirements : wishes.otherRequirements[0];
  const before = valuesOf(saved, values.way);
  const differs = (key: keyof DestinationValues): boolean => !isSameJson(values[key], before[key]);
  return [
    !saved && wishes.removesGps && 'the removal of GPS and serial numbers',
    others && 'its other requirements',
    differs('filename_template') && 'the file name',
    differs('size') && 'the size',
    (differs('not_before') || differs('delay_minutes')) && 'the embargo',
    values.way === 'mail' && differs('subject') && 'the subject',
  ].filter((each) => typeof each === 'string');
}

function OwnOutcome({
  draft,
  preview: { metadata, destinations, review },
  trial,
}: {
  draft: DestinationDraft;
  preview: Preview;
  trial: Trial;
}): ReactElement {
  const { api } = useServices();
  const { bundle, saved, recipient, values, wishes } = draft;
  const { removesCredit, required } = wishes;
  const pictures = useSettled(wishes.pictures);
  const asNew = useQuery({
    queryKey: [PREVIEWS, bundle.id, 'new destination', metadata, pictures, removesCredit],
    queryFn: () => forecastForNew(api, bundle.id, metadata, { pictures, removesCredit }),
    enabled: !saved,
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const forecast = saved
    ? destinations.find(({ destination_id }) => destination_id === saved.id)
    : asNew.data;
  const name = (saved ? values.name : (recipient?.name ?? values.name)).trim() || 'This agency';
  const later = untried(draft);
  return (
    <>
      {forecast && (
        <Outcome
          forecast={{ ...withRequired(forecast, metadata, required), destination_name: name }}
          trial={trial}
          waits={review}
        />
      )}
      {asNew.error && (
        <li>
          <Failure error={asNew.error} />
        </li>
      )}
      {later.length > 0 && <li className="hint">Not tried until you save: {listed(later)}.</li>}
    </>
  );
}
