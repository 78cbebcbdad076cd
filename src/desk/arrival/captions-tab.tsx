import { useMemo, useState, type ReactElement } from 'react';
import { useResource } from '../api/queries';
import type { MetadataField, Preview } from '../api/types';
import type { BundleProps } from '../bundles/with-bundle';
import { PreviewPanel } from '../rules/preview-panel';
import { rewriteInWords } from '../rules/summary';
import { Card, Loaded } from '../ui/page';
import { useArrivalDraft } from './arrival-draft';
import { ArrivalEditor } from './arrival-editor';
import { CodeFilesCard } from './code-files-card';
import { ReviewCard } from './review-card';
import { withArrival } from './version';

export function CaptionsTab(props: BundleProps): ReactElement {
  // The form cannot be read before it is known which fields are lists.
  const fields = useResource<MetadataField[]>('/api/fields', { staleTime: Infinity });
  return <Loaded query={fields}>{(all) => <CaptionSetUp {...props} fields={all} />}</Loaded>;
}

function CaptionSetUp({
  bundle,
  destinations,
  canEdit,
  fields,
}: BundleProps & { fields: MetadataField[] }): ReactElement {
  const lists = useMemo(
    () => new Set(fields.filter(({ type }) => type === 'list').map(({ name }) => name)),
    [fields],
  );
  const draft = useArrivalDraft(bundle, lists);
  const [sample, setSample] = useState<Preview['metadata']>();
  const unsaved = draft.isChanged
    ? JSON.stringify(withArrival(bundle.rules, draft.transforms))
    : undefined;
  const saved = bundle.rules.arrival_transforms ?? [];
  return (
    <>
      <div className="row jumps" role="group" aria-label="On this page">
        <span className="muted">Go to</span>
        <a href="#preview">Preview</a>
        <a href="#code-files">Code files</a>
        <a href="#review">Review</a>
      </div>
      <div className="columns caption-set-up">
        {canEdit ? (
          <ArrivalEditor {...{ bundle, destinations, draft, fields, sample }} />
        ) : (
          <Card title="Fill in on arrival">
            {saved.length === 0 && <p className="muted">Nothing is filled in.</p>}
            <ul className="summary-lines">
              {saved.map((transform, index) => (
                <li key={index}>{rewriteInWords(transform)}</li>
              ))}
            </ul>
          </Card>
        )}
        <div className="beside" id="preview">
          <PreviewPanel bundle={bundle} rules={unsaved} onTried={setSample} />
        </div>
        <div className="stack loose">
          <div id="code-files">
            <CodeFilesCard {...{ bundle, canEdit }} />
          </div>
          <div id="review">
            <ReviewCard {...{ bundle, canEdit }} />
          </div>
        </div>
      </div>
    </>
  );
}
