import type { ReactElement } from 'react';
import type { Destination } from '../api/types';
import { ConditionEditor } from '../rules/condition-editor';
import { NEW_REQUIREMENT } from '../rules/edits';
import { requirementsInWords } from '../rules/summary';
import { requirementsOf, WIRE_FIELDS } from '../rules/wishes';
import { Checkbox, TextArea, type Editing } from '../ui/fields';
import { ListEditor } from '../ui/list-editor';
import { Card } from '../ui/page';
import { fieldLabel } from '../words/format';
import type { DestinationDraft } from './destination-draft';
import { Overtaken } from './destination-notes';

export function RequirementsCard({ draft }: { draft: DestinationDraft }): ReactElement {
  const { value: required, onChange } = draft.bindWish('required');
  const others = draft.bindWish('otherRequirements');
  const tick = (field: string, on: boolean): void =>
    onChange(WIRE_FIELDS.filter((each) => (each === field ? on : required.includes(each))));
  return (
    <Card title="What it requires">
      <p className="hint">
        A picture that lacks one, after its rewrites, is held back. A wire asks for all three.
      </p>
      <div className="row picker">
        {WIRE_FIELDS.map((field) => (
          <Checkbox
            key={field}
            label={fieldLabel(field)}
            value={required.includes(field)}
            onChange={(on) => tick(field, on)}
          />
        ))}
      </div>
      <Overtaken
        draft={draft}
        keys={['required', 'otherRequirements']}
        theirs={requirementsInWords(requirementsOf(draft.savedWishes)).join('; ') || 'Nothing'}
      />
      <details>
        <summary>
          Other requirements{others.value.length > 0 && ` (${others.value.length})`}
        </summary>
        <OtherRequirements {...others} />
      </details>
    </Card>
  );
}

function OtherRequirements({
  value,
  onChange,
}: Editing<Destination['requirements']>): ReactElement {
  return (
    <ListEditor<Destination['requirements'][number]>
      {...{ value, onChange }}
      noun="requirement"
      heading={(_item, number) => `Requirement ${number}`}
      additions={{ 'Add requirement': NEW_REQUIREMENT }}
    >
      {(requirement, index) => {
        const { message, ...condition } = requirement.value;
        const path = `requirements[${index}]`;
        return (
          <>
            <ConditionEditor
              path={path}
              value={condition}
              onChange={(next) => requirement.onChange({ ...next, message })}
            />
            <TextArea
              label="Reason to show (optional)"
              path={`${path}.message`}
              value={message ?? ''}
              onChange={(text) =>
                requirement.onChange({ ...condition, message: text || undefined })
              }
            />
          </>
        );
      }}
    </ListEditor>
  );
}
