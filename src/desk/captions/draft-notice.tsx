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

/** What stands between this picture's draft and the agencies, if anything does. */
export function DraftNotice({ job, editing }: { job: Job; editing: Editing }): ReactElement | null {
  const { outbox } = useServices();
  const { canAct } = useRights()(job);
  const { draft, overtaken } = editing;
  const { order, failure } = draft;
  if (order?.isWaiting)
    return (
      <Notice tone="late" role="status">
        The server cannot be reached. This is kept, and goes as soon as it answers.
        <div className="row">
          <button type="button" onClick={() => outbox.stopTrying(draft)}>
            Stop trying
          </button>
        </div>
      </Notice>
    );
  if (order) return null;
  if (!canAct) return <Notice tone="note">Only editors and its uploader may change it.</Notice>;
  if (job.withdrawn)
    return <Notice tone="note">It is withdrawn. Restore it on its page to edit it.</Notice>;
  if (overtaken.length > 0) return <Conflict job={job} editing={editing} />;
  if (isDiscarded(job))
    return (
      <Notice tone="note">
        This picture was discarded.
        <div className="row">
          <button type="button" onClick={() => outbox.give('bring_back', draft)}>
            Bring it back
          </button>
        </div>
      </Notice>
    );
  if (!failure) return null;
  const isMarked = failure.issues.some(({ path }) => fieldAt(path));
  return (
    <Notice tone="bad" role="alert">
      It {NOT_DONE[failure.kind]}. {isMarked ? 'Check what is marked.' : failure.message}
    </Notice>
  );
}

function Conflict({ job, editing }: { job: Job; editing: Editing }): ReactElement {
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
        <button type="button" onClick={keepMine}>
          Keep mine
        </button>
        <button type="button" onClick={takeTheirs}>
          Take theirs
        </button>
      </div>
    </Notice>
  );
}
