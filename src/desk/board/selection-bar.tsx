import { RotateCw, Send, X } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { hasMoreToSend, retryAll } from '../api/picture-commands';
import { useRights } from '../api/rights';
import type { Job } from '../api/types';
import { CaptionActions } from '../captions/selection-actions';
import { WithdrawButton } from '../picture/withdraw';
import { CommandButton, IconButton } from '../ui/buttons';
import { count } from '../words/format';
import type { Selection } from './selection';
import { SendDialog } from './send-dialog';

interface Props {
  selection: Selection;
  shown: Job[];
  onClose: () => void;
}

/** Each action takes those of the selected pictures that it can help and the user may act on. */
export function SelectionBar({ selection, shown, onClose }: Props): ReactElement {
  const rightsOf = useRights();
  const [sending, setSending] = useState<Job[]>();
  const [outcome, setOutcome] = useState('');
  const selected = shown.filter(({ id }) => selection.ids.has(id));
  const mine = selected.filter((job) => !job.withdrawn && rightsOf(job).canAct);
  const sendable = mine.filter((job) => job.status !== 'review' && rightsOf(job).canSend);
  const retriable = mine.filter(hasMoreToSend);
  const isAll = selected.length > 0 && selected.length === shown.length;
  const finish = (words: string, left: Job[] = []): void => {
    selection.set(left.map(({ id }) => id));
    setOutcome(words);
  };
  return (
    <div className="selection" role="group" aria-label="Selection">
      <div className="row">
        <IconButton icon={X} label="Stop selecting" onClick={onClose} />
        <strong role="status">
          {selected.length > 0 ? `${selected.length} selected` : outcome || 'Choose pictures'}
        </strong>
        <button
          type="button"
          className="quiet"
          onClick={() => selection.set(isAll ? [] : shown.map(({ id }) => id))}
        >
          {isAll ? 'None' : `All ${shown.length} shown`}
        </button>
      </div>
      <div className="row actions">
        {sendable.length > 0 && (
          <button type="button" className="primary" onClick={() => setSending(sendable)}>
            <Send aria-hidden />
            Send
          </button>
        )}
        <CaptionActions jobs={mine} onDone={finish} />
        {retriable.length > 0 && (
          <CommandButton
            run={async (api) => {
              await retryAll(api, retriable, rightsOf);
              finish(`Retried ${count(retriable.length, 'picture')}`);
            }}
          >
            <RotateCw aria-hidden />
            Retry
          </CommandButton>
        )}
        <WithdrawButton
          jobs={mine}
          showsHolders
          onDone={(number) => finish(`Withdrew ${count(number, 'picture')}`)}
        />
        {selected.length > 0 && mine.length === 0 && (
          <p className="muted">These are withdrawn, or not yours to change.</p>
        )}
      </div>
      {sending && (
        <SendDialog
          jobs={sending}
          onClose={() => setSending(undefined)}
          onDone={(number) => finish(`Sending ${count(number, 'picture')}`)}
        />
      )}
    </div>
  );
}
