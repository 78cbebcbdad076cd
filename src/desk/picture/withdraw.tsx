import { useState, type ReactElement } from 'react';
import { idsOf, useAgencies } from '../api/agencies';
import type { Api } from '../api/client';
import { forEachPicture } from '../api/picture-commands';
import { useDestinations } from '../api/queries';
import type { Job, WithdrawalResult } from '../api/types';
import { CommandButton } from '../ui/buttons';
import { Copyable } from '../ui/copyable';
import { Dialog } from '../ui/dialog';
import { TextField } from '../ui/fields';
import { count, listed } from '../words/format';
import { hasArrived } from '../words/statuses';
import { withdrawalNotice, type HeldFile } from '../words/withdrawal';

interface Props {
  jobs: Job[];
  /** Whether an agency has any version, where the jobs alone do not tell. */
  isOut?: boolean;
  /** In the dialog, for a page that does not show them itself. */
  showsHolders?: boolean;
  onDone?: (withdrawn: number) => void;
}

/** For a picture that nobody has yet it reads "Don't send", and is a withdrawal all the same. */
export function WithdrawButton({ jobs, isOut, ...rest }: Props): ReactElement {
  // The pictures are those of the moment of asking, whatever then happens to the list.
  const [asked, setAsked] = useState<{ jobs: Job[]; verb: string }>();
  const mayBeOut = (job: Job): boolean =>
    job.distributions.some(hasArrived) || (job.versions ?? 1) > 1;
  const verb = (isOut ?? jobs.some(mayBeOut)) ? 'Withdraw' : 'Don’t send';
  return (
    <>
      {jobs.length > 0 && (
        <button type="button" className="wary" onClick={() => setAsked({ jobs, verb })}>
          {/* Beside it, each destination has a "Don't send" of its own. */}
          {isOut === false ? 'Don’t send at all' : verb}
        </button>
      )}
      {asked && <WithdrawDialog {...asked} {...rest} onClose={() => setAsked(undefined)} />}
    </>
  );
}

function WithdrawDialog(props: Props & { verb: string; onClose: () => void }): ReactElement {
  const { jobs, verb, showsHolders, onDone, onClose } = props;
  const [reason, setReason] = useState('');
  const [files, setFiles] = useState<ReadonlyMap<string, HeldFile[]>>(new Map());
  const [isDone, setDone] = useState(false);
  const what = jobs.length > 1 ? count(jobs.length, 'picture') : (jobs[0]?.filename ?? '');
  const held = [...files.values()].flat();

  const withdraw = (api: Api): Promise<void> =>
    forEachPicture(jobs, async ({ id, filename }) => {
      const { has_it } = await api.post<WithdrawalResult>(`/api/jobs/${id}/withdraw`, { reason });
      const own = has_it.map((holder) => ({ ...holder, filename }));
      setFiles((before) => new Map(before).set(id, own));
    });
  const finish = (): void => {
    onDone?.(jobs.length);
    if (showsHolders) setDone(true);
    else onClose();
  };
  return (
    <Dialog title={isDone ? `Withdrew ${what}` : `${verb} ${what}?`} onClose={onClose}>
      {!isDone && (
        <>
          <p>
            Nothing more is sent, not even a new upload, until an editor restores{' '}
            {jobs.length > 1 ? 'them' : 'it'}. You get a notice to copy for each agency that has a
            file already.
          </p>
          <TextField
            label="Reason (optional)"
            maxLength={1000}
            value={reason}
            onChange={setReason}
          />
        </>
      )}
      {showsHolders && (isDone || held.length > 0) && <Holders files={held} reason={reason} />}
      <div className="row">
        <button type="button" onClick={onClose}>
          {isDone ? 'Done' : 'Go back'}
        </button>
        {!isDone && (
          <CommandButton className="danger" run={withdraw} onDone={finish}>
            {verb}
          </CommandButton>
        )}
      </div>
    </Dialog>
  );
}

/** Who has withdrawn files, and what to tell each. */
export function Holders({
  files,
  reason,
}: {
  files: HeldFile[];
  reason: string | null;
}): ReactElement {
  const agencies = useAgencies();
  const destinations = useDestinations().data ?? [];
  if (files.length === 0) return <p>No agency got a file, so there is nobody to tell.</p>;
  const byAgency = new Map<number, { name: string; own: HeldFile[] }>();
  for (const file of files) {
    const { destination_id, destination_name: name } = file;
    const id = agencies.find((each) => idsOf(each).includes(destination_id))?.id ?? destination_id;
    byAgency.set(id, { name, own: [...(byAgency.get(id)?.own ?? []), file] });
  }
  const galleries = destinations
    .filter(
      ({ id, gallery_url }) => gallery_url && files.some((each) => each.destination_id === id),
    )
    .map(({ name }) => name);
  return (
    <>
      <p>A file that was sent cannot be taken back. Tell each agency that has one.</p>
      {galleries.length > 0 && (
        <p>
          No longer shown in {listed([...new Set(galleries)])}, unless restored. Visitors may have
          downloaded a copy.
        </p>
      )}
      {[...byAgency].map(([id, { name, own }]) => (
        <Copyable
          key={id}
          title={`${name} ${own.every((each) => each.unconfirmed) ? 'may have' : 'has'} ${own.length > 1 ? count(own.length, 'file') : 'it'}`}
          label={`Copy notice for ${name}`}
          text={withdrawalNotice(own, reason?.trim() ?? null)}
        />
      ))}
    </>
  );
}
