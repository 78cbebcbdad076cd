import type { ReactElement } from 'react';
import { useCommand } from '../api/queries';
import type { Bundle, Destination, MetadataField, Preview, Transform } from '../api/types';
import { NEW_TRANSFORM } from '../rules/edits';
import { TransformEditor } from '../rules/transform-editor';
import { Form } from '../ui/form';
import { ListEditor } from '../ui/list-editor';
import { Card } from '../ui/page';
import { Notice } from '../ui/status';
import { listed } from '../words/format';
import type { ArrivalDraft } from './arrival-draft';
import { CodeTicks } from './code-ticks';
import { placedTransformsOf, transformsOf, type ArrivalForm } from './form-values';
import { LinesEditor } from './lines-editor';
import { saveArrival } from './requests';
import { TemplateImport } from './template-import';
import { changesOfMeaning } from './version';

interface Props {
  bundle: Bundle;
  destinations: Destination[];
  draft: ArrivalDraft;
  fields: MetadataField[];
  /** The fields of the picture in the preview. */
  sample: Preview['metadata'] | undefined;
}

const pathAt = (index: number): string => `rules.arrival_transforms[${index}]`;

export function ArrivalEditor({
  bundle,
  destinations,
  draft,
  fields,
  sample,
}: Props): ReactElement {
  const { form, lists, transforms, isEdited, isChanged } = draft;
  const save = useCommand(async (api, sending: ArrivalForm) => {
    draft.sending();
    // An untouched form would only put back what this page last read.
    return isChanged ? saveArrival(api, bundle.id, transformsOf(sending, lists)) : bundle;
  }, draft.settle);
  // An error's path counts the transforms as they were sent, whatever has been typed since.
  const sent = save.variables ?? form;
  const placed = placedTransformsOf(sent, lists);
  const firstStep = placed.length - sent.steps.length;
  const edit = (edits: Partial<ArrivalForm>): void => draft.change({ ...form, ...edits });
  const changes = isChanged ? changesOfMeaning(bundle, destinations, transforms) : [];

  const discard = (): void => {
    save.reset();
    draft.discard();
  };
  const warnings = (
    <>
      {draft.isOvertaken && !save.isPending && (
        <Notice tone="note" role="status">
          What is filled in has been changed since you began. Saving replaces it with this form.
        </Notice>
      )}
      {changes.length > 0 && (
        <Notice tone="note" role="status">
          Saving turns on Photo Mechanic’s variables for the whole bundle. These are plain text
          today, and will be replaced too:{' '}
          {changes.map(({ place, braces }) => `${listed(braces)} in ${place}`).join('; ')}.
        </Notice>
      )}
    </>
  );

  return (
    <Form
      pinned
      command={save}
      onSubmit={() => save.mutate(form)}
      submit="Save fields"
      done={!isEdited && 'Saved'}
      actions={
        <>
          {isEdited && (
            <>
              <button type="button" onClick={discard}>
                Discard
              </button>
              <span className="muted">Not saved yet</span>
            </>
          )}
          {warnings}
        </>
      }
    >
      <Card title="Fill in on arrival">
        <p className="muted">
          Written into every picture before the rules choose its agencies. Blank lines do nothing.
        </p>
        <TemplateImport bundleId={bundle.id} draft={draft} onImport={save.reset} />
        <LinesEditor
          {...{ fields, lists, sample }}
          pathOf={(id) => pathAt(placed.findIndex(({ lineId }) => lineId === id))}
          value={form.lines}
          onChange={(lines) => edit({ lines })}
        />
        <CodeTicks
          lines={form.lines}
          delimiter={bundle.code_delimiter}
          value={form.codeFields}
          onChange={(codeFields) => edit({ codeFields })}
        />
        <details open={form.steps.length > 0 || undefined}>
          <summary>Further steps{form.steps.length > 0 && ` (${form.steps.length})`}</summary>
          <div className="stack">
            <p className="hint">
              They run in order after the lines above, and can replace text, strip tags or write any
              tag.
            </p>
            <ListEditor<Transform>
              noun="step"
              ordered
              heading={(_step, number) => `Step ${number}`}
              additions={{ 'Add step': NEW_TRANSFORM }}
              value={form.steps}
              onChange={(steps) => edit({ steps })}
            >
              {(step, index) => <TransformEditor {...step} path={pathAt(firstStep + index)} />}
            </ListEditor>
          </div>
        </details>
      </Card>
    </Form>
  );
}
