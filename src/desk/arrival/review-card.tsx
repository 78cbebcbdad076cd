import type { ReactElement } from 'react';
import { useCommand } from '../api/queries';
import type { Bundle, Condition } from '../api/types';
import { ConditionEditor } from '../rules/condition-editor';
import { NEW_CONDITION, withOperator } from '../rules/edits';
import { conditionInWords } from '../rules/summary';
import { useDraft } from '../ui/drafts';
import { optionsOf } from '../ui/fields';
import { Form } from '../ui/form';
import { Card } from '../ui/page';
import { Failure, Notice } from '../ui/status';
import { saveSettings } from './requests';
import { alwaysFillsCaption, choiceOf, NO_CAPTION, type ReviewChoice } from './review-choice';

const CHOICES: Record<ReviewChoice, string> = {
  off: 'Off',
  all: 'Every picture',
  uncaptioned: 'Pictures without a caption',
  own: 'A condition of my own',
};

const SETTINGS = { off: null, all: 'all', uncaptioned: NO_CAPTION } as const;
const NOBODY_NAMED = withOperator(NEW_CONDITION, 'not_exists');

function reviewInWords(review: Bundle['review']): string {
  if (review === null) return 'Pictures are sent as soon as they arrive.';
  const which =
    review === 'all' ? 'Every picture waits' : `A picture where ${conditionInWords(review)} waits`;
  return `${which} until somebody has looked at it and sent it.`;
}

export function ReviewCard({
  bundle,
  canEdit,
}: {
  bundle: Bundle;
  canEdit: boolean;
}): ReactElement {
  return (
    <Card title="Review">
      <p className="muted" role="status">
        {reviewInWords(bundle.review)}
      </p>
      {canEdit && <ReviewEditor bundle={bundle} />}
      {choiceOf(bundle.review) === 'uncaptioned' && alwaysFillsCaption(bundle.rules) && (
        <Notice tone="note">
          The caption is filled in on arrival, before this is checked, so no picture will wait.
          Review every picture instead, or those with no people shown.
        </Notice>
      )}
    </Card>
  );
}

function ReviewEditor({ bundle: { id, review } }: { bundle: Bundle }): ReactElement {
  const saved = choiceOf(review);
  const draft = useDraft<{ review: Condition }>(`review ${id}`, {
    review: saved === 'own' && review && review !== 'all' ? review : NOBODY_NAMED,
  });
  const choose = useCommand(
    (api, setting: Bundle['review']) => saveSettings(api, id, { review: setting }),
    draft.discard,
  );
  const save = useCommand((api) => {
    draft.sending();
    return saveSettings(api, id, draft.values);
  }, draft.settle);
  const shown = draft.isEdited ? 'own' : saved;

  function pick(choice: ReviewChoice): void {
    save.reset();
    if (choice !== 'own') choose.mutate(SETTINGS[choice]);
    else if (shown !== 'own') draft.edit(draft.values);
  }

  return (
    <>
      {/* Not radio buttons: their arrow keys would save each choice that they pass. */}
      <div
        className="review-choices"
        role="group"
        aria-label="What waits"
        aria-busy={choose.isPending}
      >
        {optionsOf(CHOICES).map(([choice, words]) => (
          <button
            key={choice}
            type="button"
            aria-pressed={choice === shown}
            onClick={() => pick(choice)}
          >
            {words}
          </button>
        ))}
      </div>
      <Failure error={choose.error} />
      {shown === 'own' && (
        <Form
          command={save}
          onSubmit={save.mutate}
          submit="Save condition"
          done={!draft.isEdited && 'Saved'}
          actions={
            draft.isEdited && (
              <>
                <button type="button" onClick={draft.discard}>
                  Discard
                </button>
                <span className="muted">Not saved yet</span>
              </>
            )
          }
        >
          <ConditionEditor {...draft.bind('review')} />
        </Form>
      )}
    </>
  );
}
