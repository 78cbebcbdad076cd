import { useQuery } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import type { Forecast, Preview, RulesDocument, Transform } from '../api/types';
import { Notice } from '../ui/status';
import { idleRewrites } from './idle-rewrites';
import { rewriteInWords } from './summary';

/** What a preview was made of, so that the same picture can be tried with other rules. */
export interface Trial {
  key: unknown[];
  document: RulesDocument;
  tryRules: (rules: RulesDocument) => Promise<Preview>;
}

export function IdleNotes({
  forecast: { destination_id: id, outcome, remote_name, changes },
  trial: { key, document, tryRules },
}: {
  forecast: Forecast;
  trial: Trial;
}): ReactElement {
  const rewrites = document.destination_transforms?.[id] ?? [];
  async function changesBy(some: Transform[]): Promise<Forecast['changes']> {
    const { destinations } = await tryRules({
      // The rewrites work on what was filled in on arrival, and by the document's version.
      ...document,
      rules: [{ type: 'distribute_all', destination_ids: [id] }],
      destination_transforms: { [id]: some },
    });
    return destinations.find(({ destination_id }) => destination_id === id)?.changes ?? [];
  }
  const { data: idle = [] } = useQuery({
    queryKey: [...key, 'idle rewrites', id],
    queryFn: () => idleRewrites(rewrites, changes, changesBy),
    // A picture that a rule holds back is not rewritten at all, and gets no file name.
    enabled: outcome === 'send' || (outcome === 'held' && remote_name !== null),
    gcTime: 0,
  });
  return (
    <>
      {rewrites.map(
        (rewrite, index) =>
          idle.includes(index) && (
            <Notice key={index} tone="note">
              <strong>Rewrite {index + 1} changed nothing in this picture</strong>
              <p>{rewriteInWords(rewrite)}</p>
            </Notice>
          ),
      )}
    </>
  );
}
