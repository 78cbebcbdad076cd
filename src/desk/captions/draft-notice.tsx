import type { ReactElement } from 'react';
import { useMe } from '../api/queries';
import { useRights } from '../api/rights';
import type { Job } from '../api/types';
import { useServices } from '../services';
import { InlineDifference } from '../ui/inline-difference';
import { Facts } from '../ui/page';
import { Notice } from '../ui/status';
import { asText, fieldLabel } from '../words/format';
import { NOT_DONE } from './order-notices';
import { isDiscarded } from './requests';
import type { Editing } from './use-draft';
import { fieldAt } from './values';

interface Props {
  job: Job;
  editing: Editing;
  /** A notice goes once its button is pressed, and would take the focus with it. */
  onChosen: () => void;
}

function Choice({
  act,
  onChosen,
  children,
}: Pick<Props, 'onChosen'> & { act: () => void; children: string }): ReactElement {
  return (
    <button
      type="button"
      onClick={() => {
        act();
        onChosen();
      }}
    >
      {children}
    </button>
  );
}

/** Two editors both begin with the oldest picture, and the slower one must know. */
export function SentNotice({ job }: { job: Job }): ReactElement {
  return (
    <Notice tone="note" role="status">
      It has been released meanwhile{job.edited_by && `, as edited by ${job.edited_by}`}. What you
      send now is a correction.
    </Notice>
  );
}

/** What stands between this picture's draft and the agencies, if anything does. */
export function DraftNotice({ job, editing, onChosen }: Props): ReactElement | null {
  const { outbox } = useServices();
  const { canAct } = useRights()(job);
  const { draft, overtaken } = editing;
  const { order, failure } = draft;
  if (order?.isWaiting)
    return (
      <Notice tone="late" role="status">
        The server cannot be reached. This is kept, and goes as soon as it answers.
        <div className="row">
          <Choice act={() => outbox.stopTrying(draft)} onChosen={onChosen}>
            Stop trying
          </Choice>
        </div>
      </Notice>
    );
  if (order) return null;
  if (!canAct) return <Notice tone="note">Only editors and its uploader may change it.</Notice>;
  if (job.withdrawn)
    return <Notice tone="note">It is withdrawn. Restore it on its page to edit it.</Notice>;
  if (overtaken.length > 0) return <Conflict {...{ job, editing, onChosen }} />;
  if (isDiscarded(job))
    return (
      <Notice tone="note">
        This picture was discarded.
        <div className="row">
          <Choice act={() => outbox.give('bring_back', draft)} onChosen={onChosen}>
            Bring it back
          </Choice>
        </div>
      </Notice>
    );
  if (!failure) return null;
  const isMarked = failure.issues.some(({ path }) => fieldAt(path));
  return (
    <Notice tone="bad" role="alert">
      It {NOT_DONE[failure.kind]}.{' '}
      {isMarked ? 'Check what is marked.' : (failure.issues[0]?.message ?? failure.message)}
    </Notice>
  );
}

function Conflict({ job, editing, onChosen }: Props): ReactElement {
  const { draft, overtaken, keepMine, takeTheirs } = editing;
  const who = job.edited_by === useMe().username ? 'You' : job.edited_by;
  return (
    <Notice tone="note" role="alert">
      <strong>
        {who ? `${who} changed this picture` : `${job.uploader} uploaded it again`} meanwhile. What
        you typed has not been sent.
      </strong>
      <Facts
        facts={overtaken.map((name) => [
          fieldLabel(name),
          <InlineDifference
            key={name}
            before={asText(draft.base[name])}
            after={asText(job.metadata[name])}
          />,
        ])}
      />
      <div className="row conflict">
        <Choice act={keepMine} onChosen={onChosen}>
          Keep mine
        </Choice>
        <Choice act={takeTheirs} onChosen={onChosen}>
          Take theirs
        </Choice>
      </div>
    </Notice>
  );
}
