import { Undo2 } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { pictureHref } from '../board/address';
import { useAddress } from '../board/use-address';
import { useJob } from '../live/use-jobs';
import { useServices } from '../services';
import { useStore } from '../store';
import { Chip, Notice } from '../ui/status';
import { count } from '../words/format';
import { progressOf } from '../words/statuses';
import { editorHref } from './address';
import type { Order } from './drafts';
import { useKeys } from './keys';
import type { LastOrder } from './outbox';
import { keepFocus } from './roster-input';

export const NOT_DONE: Record<Order['kind'], string> = {
  send: 'was not sent',
  correct: 'was not sent',
  save: 'was not saved',
  discard: 'was not discarded',
  bring_back: 'was not brought back',
};

/** On every page, as the editor has moved on by the time that a send fails. */
export function UnsentCaptions({ except }: { except?: string }): ReactElement {
  const { drafts } = useServices().outbox;
  const { search } = useAddress();
  const all = Object.values(useStore(drafts.all)).filter(({ pictureId }) => pictureId !== except);
  const waiting = all.filter(({ order }) => order?.isWaiting);
  return (
    <div className="unsent">
      {all.map((draft) => {
        const { pictureId, jobId, filename, failure } = draft;
        if (!failure) return null;
        return (
          <Notice key={pictureId} tone="bad" role="alert">
            <Link href={editorHref(jobId, search)}>
              {filename} {NOT_DONE[failure.kind]}
            </Link>
            . {failure.issues[0]?.message ?? failure.message}{' '}
            <button
              type="button"
              className="quiet"
              aria-label={`Dismiss: ${filename}`}
              onClick={() => drafts.put({ ...draft, failure: undefined })}
            >
              Dismiss
            </button>
          </Notice>
        );
      })}
      {waiting.length > 0 && (
        <Notice tone="late" role="status">
          Waiting for the connection: {count(waiting.length, 'picture')}. Keep the desk open.
        </Notice>
      )}
    </div>
  );
}

/** What became of the picture before, and the way to undo a discard. */
export function LastOrderLine({ onUndo }: { onUndo: (last: LastOrder) => void }): ReactElement {
  const last = useStore(useServices().outbox.last);
  const undo = last?.order.kind === 'discard' ? () => onUndo(last) : undefined;
  useKeys({ undo });
  return (
    <div className="last-order" role="status">
      {last && last.order.kind !== 'bring_back' && (
        <>
          <LastName last={last} />
          {last.jobId && !undo ? (
            <Progress jobId={last.jobId} />
          ) : (
            <Chip tone={last.jobId ? 'off' : 'busy'}>
              {last.jobId ? 'Discarded' : undo ? 'Discarding' : 'Sending'}
            </Chip>
          )}
          {undo && (
            <button type="button" className="quiet" onMouseDown={keepFocus} onClick={undo}>
              <Undo2 aria-hidden />
              Undo
            </button>
          )}
        </>
      )}
    </div>
  );
}

function LastName({ last: { draft, jobId } }: { last: LastOrder }): ReactElement {
  const { search } = useAddress();
  return <Link href={pictureHref(jobId ?? draft.jobId, search)}>{draft.filename}</Link>;
}

function Progress({ jobId }: { jobId: string }): ReactElement {
  const { data } = useJob(jobId);
  const { tone, words } = data ? progressOf(data) : ({ tone: 'busy', words: 'Saved' } as const);
  return <Chip tone={tone}>{words}</Chip>;
}
