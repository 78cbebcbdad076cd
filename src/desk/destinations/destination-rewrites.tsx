import type { ReactElement } from 'react';
import { otherRewrites, PRESET_NAMES, REWRITE_PRESETS } from '../rules/rewrite-presets';
import { rewriteInWords } from '../rules/summary';
import { Checkbox } from '../ui/fields';
import { Card } from '../ui/page';
import type { DestinationDraft } from './destination-draft';
import { KeptRules } from './destination-notes';

export function RewritesCard({ draft }: { draft: DestinationDraft }): ReactElement {
  const others = draft.saved ? otherRewrites(draft.bundle.rules, draft.saved.id) : [];
  return (
    <Card title="What is rewritten">
      <div className="ticks">
        {PRESET_NAMES.map((name) => (
          <Checkbox key={name} label={REWRITE_PRESETS[name].words} {...draft.bindWish(name)} />
        ))}
      </div>
      <KeptRules draft={draft} heading="Its other rewrites" lines={others.map(rewriteInWords)} />
    </Card>
  );
}
