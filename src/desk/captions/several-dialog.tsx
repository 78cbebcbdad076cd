import { useState, type ReactElement } from 'react';
import { issuesOf } from '../api/problem';
import { useCommand, useMe } from '../api/queries';
import { useRights } from '../api/rights';
import type { Job } from '../api/types';
import { Dialog } from '../ui/dialog';
import { Checkbox } from '../ui/fields';
import { count } from '../words/format';
import { CaptionFields } from './caption-fields';
import { FailureReport } from './failure-report';
import { editOfOne } from './people';
import { DISCARDED, isDiscarded, sendEdit } from './requests';
import { NO_ROSTER } from './roster';
import { actOnEach, type Report } from './several';
import { useStoredValues } from './stored-values';
import { useRoster } from './use-roster';
import { fieldAt, itemsOf } from './values';

interface Props {
  jobs: Job[];
  onClose: () => void;
  onDone: (edited: number) => void;
}

/** One edit for several pictures. After a failure it stays open, to try those that are left. */
export function SeveralDialog({ jobs, onClose, onDone }: Props): ReactElement {
  const { username } = useMe();
  const rightsOf = useRights();
  const [values, setValues] = useStoredValues('selection-caption');
  const [releases, setReleases] = useState(false);
  const [report, setReport] = useState<Report>();
  const [touched, setTouched] = useState<string[]>([]);
  const left = report?.failed.map(({ job }) => job) ?? jobs;
  // Across bundles a code may mean different people, so the server expands it for each.
  const [bundle, ...otherBundles] = new Set(jobs.map((job) => rightsOf(job).bundle));
  const roster = useRoster(otherBundles.length === 0 ? bundle : undefined) ?? NO_ROSTER;
  const isReleasable = (job: Job): boolean => job.status === 'review' && rightsOf(job).canSend;
  const inReview = left.filter(isReleasable).length;

  const { mutate, isPending } = useCommand(
    (api) =>
      actOnEach(left, async (job) => {
        const fields = editOfOne(values, job.metadata);
        const release = releases && isReleasable(job);
        if (Object.keys(fields).length === 0 && !release) return;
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
  const isEmpty = Object.values(values).every((value) => itemsOf(value).length === 0);

  return (
    <Dialog className="several" title={`Edit ${count(jobs.length, 'picture')}`} onClose={onClose}>
      <p className="muted">
        An empty field stays as it is. People and keywords are added to each picture’s own, but a
        caption with people replaces those whom the old caption named. Agencies that have a picture
        get a correction.
      </p>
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
