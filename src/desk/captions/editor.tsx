import { Copy, Send, Trash2 } from 'lucide-react';
import {
  useLayoutEffect,
  useRef,
  useState,
  type MouseEvent,
  type ReactElement,
  type ReactNode,
} from 'react';
import { useRights } from '../api/rights';
import type { Job } from '../api/types';
import { useServices } from '../services';
import { useTitle } from '../ui/page';
import { CaptionFields, focusField } from './caption-fields';
import { DraftNotice, SentNotice } from './draft-notice';
import type { Order } from './drafts';
import { ForecastLines } from './forecast-lines';
import { KeyList, useKeys } from './keys';
import { Memo } from './memo';
import type { LastOrder } from './outbox';
import { needsOf } from './outlook';
import { isDiscarded } from './requests';
import type { Roster } from './roster';
import { keepFocus } from './roster-input';
import { useCopy } from './use-copy';
import { useCaptionDraft } from './use-draft';
import { useForecast } from './use-forecast';
import { changesOf, copyOf, fieldAt, type Values } from './values';
import { ZoomPicture } from './zoom-picture';

interface Props {
  job: Job;
  roster: Roster;
  /** The fields of the picture that was sent last. */
  previous: Values;
  /** About other pictures. */
  notices: ReactNode;
  onOrder: (kind: Order['kind'], copy: Values) => void;
}

/** One picture and its fields. An order is handed to the outbox, and nothing waits for it. */
export function Editor({ job, roster, previous, notices, onOrder }: Props): ReactElement {
  useTitle(job.filename);
  const { outbox } = useServices();
  const { canAct, canSend } = useRights()(job);
  const editing = useCaptionDraft(job);
  const { draft, overtaken, edit } = editing;
  const changes = changesOf(draft.values, job.metadata);
  const outlook = useForecast(job, changes);
  const issues = outlook.issues.length > 0 ? outlook.issues : (draft.failure?.issues ?? []);
  const needs = needsOf(
    outlook.preview?.destinations.filter((each) => !each.cancelled) ?? job.distributions,
  );

  const [openedAt] = useState(Date.now);
  const form = useRef<HTMLDivElement>(null);
  const focus = (name: string): void => focusField(form.current, name);
  const [firstField] = useState(
    () => fieldAt(issues[0]?.path ?? '') ?? Object.keys(needs)[0] ?? 'caption',
  );
  useLayoutEffect(() => {
    focusField(form.current, 'caption');
    focusField(form.current, firstField);
  }, [firstField]);

  // Also one that is on its way back to review.
  const isUnrouted = job.distributions.length === 0 && job.status !== 'unrouted';
  const [wasInReview] = useState(job.status === 'review');
  const kind = !isUnrouted ? 'correct' : canSend ? 'send' : 'save';
  const isLocked = editing.isLocked || !canAct || job.withdrawn;
  const isStopped = isLocked || draft.order !== undefined || isDiscarded(job);
  const isIdle = kind !== 'send' && Object.keys(changes).length === 0;
  const give = (order: Order['kind']): void => {
    if (draft.changedAt <= openedAt && followsAtOnce(outbox.last.get(), job)) return;
    outbox.give(order, overtaken.length > 0 ? editing.mine : draft);
    onOrder(order, copyOf(draft.values, job.metadata));
  };
  function send(): void {
    const faulty = fieldAt(outlook.issues[0]?.path ?? '');
    if (overtaken.length > 0) form.current?.querySelector<HTMLElement>('.conflict button')?.focus();
    else if (faulty) focus(faulty);
    else if (!isStopped && !isIdle) give(kind);
  }
  const discard = job.status === 'review' && !isStopped ? () => give('discard') : undefined;
  const copying = useCopy(job, editing, previous);
  const copy = Object.keys(previous).length > 0 && !isLocked ? copying.act : undefined;
  useKeys({ send, discard, copy });

  return (
    <>
      <div className="view">
        <ZoomPicture job={job} onLeave={() => focus('caption')} />
        {job.has_memo && <Memo jobId={job.id} />}
        <KeyList />
      </div>
      <div className="sheet">
        <div ref={form} className="scroller">
          {notices}
          {wasInReview && !isUnrouted && !job.withdrawn && !draft.order && <SentNotice job={job} />}
          <DraftNotice job={job} editing={editing} onChosen={() => focus('caption')} />
          <CaptionFields
            {...{ roster, issues, needs, isLocked }}
            values={draft.values}
            saved={job.metadata}
            onEdit={edit}
          />
          {outlook.preview?.warnings.map((warning) => (
            <p key={warning} className="hint">
              {warning}
            </p>
          ))}
        </div>
        <ForecastLines outlook={outlook} onField={focus} />
        <div className="orders" onMouseDown={keepFocus}>
          {isUnrouted && (
            <button type="button" className="wary" aria-disabled={!discard} onClick={once(discard)}>
              <Trash2 aria-hidden />
              <span>Discard</span>
            </button>
          )}
          <button type="button" aria-disabled={!copy} onClick={once(copy)}>
            <Copy aria-hidden />
            <span>{copying.isUndo ? 'Undo copy' : 'Copy previous'}</span>
          </button>
          <button
            type="button"
            className="primary"
            aria-busy={editing.isLocked}
            aria-disabled={isStopped || isIdle || overtaken.length > 0}
            onClick={once(send)}
          >
            <Send aria-hidden />
            {kind === 'save' ? 'Save for review' : hasGone(job) ? 'Send correction' : 'Send'}
          </button>
        </div>
      </div>
    </>
  );
}

const DOUBLE_PRESS_MS = 400;

/** Nobody has looked at a picture so soon after the one before: the key was pressed twice. */
const followsAtOnce = (last: LastOrder | undefined, job: Job): boolean =>
  last !== undefined &&
  last.draft.pictureId !== job.picture_id &&
  Math.abs(Date.now() - last.order.at) < DOUBLE_PRESS_MS;

/** The second half of a double click would undo the first, or land on the next picture unseen. */
const once =
  (act: (() => void) | undefined) =>
  (event: MouseEvent): void => {
    if (event.detail < 2) act?.();
  };

const hasGone = ({ distributions }: Job): boolean =>
  distributions.some(({ delivered_at }) => delivered_at !== null);
