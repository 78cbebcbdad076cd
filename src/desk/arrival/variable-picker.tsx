import type { ReactElement } from 'react';
import { fillText } from '../../domain/rules/variables';
import type { Preview } from '../api/types';
import { Dialog } from '../ui/dialog';
import { EXAMPLE, VARIABLES } from './variables';

interface Props {
  sample: Preview['metadata'] | undefined;
  onPick: (text: string) => void;
  onClose: () => void;
}

export function VariablePicker({ sample, onPick, onClose }: Props): ReactElement {
  return (
    <Dialog title="Insert a variable" className="long-list" onClose={onClose}>
      <p className="muted">
        Each picture gets its own value.{' '}
        {sample ? 'These are from the picture in the preview.' : 'These are examples.'}
      </p>
      {Object.entries(VARIABLES).map(([heading, variables]) => (
        <div key={heading} className="variables">
          <h3>{heading}</h3>
          {variables.map(([name, text]) => {
            const gives = fillText(text, sample ?? EXAMPLE, 2);
            return (
              <button key={name} type="button" title={text} onClick={() => onPick(text)}>
                <span>{name}</span>{' '}
                {/[\p{L}\p{N}]/u.test(gives) ? (
                  <samp>{gives}</samp>
                ) : (
                  <em>Empty in this picture</em>
                )}
              </button>
            );
          })}
        </div>
      ))}
      <div className="row closing">
        <button type="button" onClick={onClose}>
          Close
        </button>
      </div>
    </Dialog>
  );
}
