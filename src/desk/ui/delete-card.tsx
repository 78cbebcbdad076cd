import type { ComponentProps, ReactElement } from 'react';
import { ConfirmButton } from './buttons';
import { Card } from './page';

/** Keeps deleting well away from a form's Save. */
export function DeleteCard({
  noun,
  name,
  ...confirm
}: { noun: string; name: string } & Pick<
  ComponentProps<typeof ConfirmButton>,
  'consequence' | 'run' | 'onDone'
>): ReactElement {
  return (
    <Card title={`Delete this ${noun}`}>
      <p className="muted">{confirm.consequence}</p>
      <div className="row">
        <ConfirmButton question={`Delete ${name}?`} {...confirm}>
          Delete {noun}
        </ConfirmButton>
      </div>
    </Card>
  );
}
