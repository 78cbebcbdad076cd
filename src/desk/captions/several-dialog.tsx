import { useState, type ReactElement } from 'react';
import { issuesOf } from '../api/problem';
import { useCommand, useMe } from '../api/queries';
import { useRights } from '../api/rights';
import type { Job } from '../api/types';
import { useServices } from '../services';
import { Dialog } from '../ui/dialog';
import { Checkbox } from '../ui/fields';
import { Notice } from '../ui/status';
import { count, listed } from '../words/format';
import { fieldInWords } from '../words/rules';
import { CaptionFields } from './caption-fields';
import { FailureReport } from './failure-report';
import { editOfOne } from './people';
import { DISCARDED, isDiscarded, sendEdit } from './requests';
import type { Roster } from './roster';
import { actOnEach, type Report } from './several';
import { useStoredValues } from './stored-values';
import { fieldAt, itemsOf } from './values';

interface Props {
  jobs: Job[];
  roster: Roster;
  onClose: () => void;
  onDone: (edited: number) => void;
}

/** One edit for several pictures. After a failure it stays open, to try those that are left. */
export function SeveralDialog({ jobs, roster, onClose, onDone }: Props): ReactElement {
  const { username } = useMe();
  const { drafts } = useServices().outbox;
  const rightsOf = useRights();
  const [values, setValues] = useStoredValues('selection-caption');
  const filled = Object.keys(values).filter((name) => itemsOf(values[name]).length > 0);
  const [leftOver, setLeftOver] = useState(filled);
  const [releases, setReleases] = useState(false);
  const [report, setReport] = useState<Report>();
  const [touched, setTouched] = useState<string[]>([]);
  const left = report?.failed.map(({ job }) => job) ?? jobs;
  const isReleasable = (job: Job): boolean => job.status === 'review' && rightsOf(job).canSend;
  const inReview = left.filter(isReleasable).length;

  const { mutate, isPending } = useCommand(
    (api) =>
      actOnEach(left, async (job) => {
        const fields = editOfOne(values, job.metadata);
        const release = releases && isReleasable(job);
        if (Object.keys(fields).length === 0 && !release) return;
        if (release) drafts.checkNoneFor(job);
        const made = await sendEdit(api, { jobId: job.id, fields, release }, username);
        if (isDiscarded(made) && !isDiscarded(job)) throw new Error(DISCARDED);
      }),
    ({ done, failed }) => {
      setReport({ done: [...(report?.done ?? []), ...done], failed });
      setTouched([]);
      if (failed.length > 0) return;
      setValues({});
      onDone(jobs.length);
      onClose();
    },
  );
  const refused = report?.failed.map(({ error }) => issuesOf(error)).find((it) => it.length > 0);
  const issues = (refused ?? []).filter(({ path }) => !touched.includes(fieldAt(path) ?? ''));
  const isEmpty = filled.length === 0;

  return (
    <Dialog className="several" title={`Edit ${count(jobs.length, 'picture')}`} onClose={onClose}>
      <p className="muted">
        An empty field stays as it is. People and keywords are added to each picture’s own, but a
        caption with people replaces those whom the old caption named. Agencies that have a picture
        get a correction.
      </p>
      {leftOver.length > 0 && (
        <Notice tone="note" role="status">
          Kept from an earlier edit, which may have been for other pictures:{' '}
          {listed(leftOver.map(fieldInWords))}.
          <div className="row">
            <button
              type="button"
              onClick={() => {
                setValues({});
                setLeftOver([]);
              }}
            >
              Start afresh
            </button>
          </div>
        </Notice>
      )}
      <CaptionFields
        {...{ values, roster, issues }}
        saved={{}}
        isLocked={isPending}
        onEdit={(typed) => {
          setValues({ ...values, ...typed });
          setTouched([...new Set([...touched, ...Object.keys(typed)])]);
        }}
      />
      {inReview > 0 && (
        <Checkbox
          label={`Also send the ${count(inReview, 'picture')} in review`}
          value={releases}
          onChange={setReleases}
        />
      )}
      <div className="stack apply">
        {report && report.failed.length > 0 && <FailureReport verb="Edited" report={report} />}
        <div className="row orders">
          <button type="button" onClick={onClose}>
            Close
          </button>
          <button
            type="button"
            className="primary"
            aria-busy={isPending}
            aria-disabled={isEmpty}
            onClick={() => !isPending && !isEmpty && mutate()}
          >
            Apply to {count(left.length, 'picture')}
          </button>
        </div>
      </div>
    </Dialog>
  );
}
