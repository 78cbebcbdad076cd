import { X } from 'lucide-react';
import { Fragment, type ReactElement } from 'react';
import { Link } from 'wouter';
import { useRights } from '../api/rights';
import type { Summary } from '../api/types';
import { CommandButton } from '../ui/buttons';
import { Ago } from '../ui/page';
import { ToneIcon } from '../ui/status';
import { clock, count } from '../words/format';
import { problemInWords, PROBLEMS } from '../words/problems';
import { refusalInWords } from '../words/reasons';
import { countHref } from './address';
import type { ProblemGroup } from './problem-groups';
import { Remedies } from './remedies';
import { useAddress } from './use-address';

export function ProblemItem({
  group,
  onFollow,
}: {
  group: ProblemGroup;
  onFollow: () => void;
}): ReactElement {
  const [problem] = group;
  const { kind, bundle_id, since } = problem;
  const { search, filter } = useAddress();
  const rightsOf = useRights();
  const { tone, state } = PROBLEMS[kind];
  const words = problemInWords(problem);
  const isAlone = group.length === 1;
  const total = `${count(
    group.reduce((sum, each) => sum + each.count, 0),
    'picture',
  )} ${state}`;
  const notes = [
    since && `since ${clock(since)}`,
    isAlone && !filter.bundleId && (rightsOf({ bundle_id }).bundle?.name ?? 'in a deleted bundle'),
  ];
  const linkTo = (trouble: string, label: string): ReactElement => (
    <Link href={countHref({ trouble }, search)} onClick={onFollow}>
      {label}
    </Link>
  );
  return (
    <li className={tone}>
      <ToneIcon tone={tone} />
      <div>
        <strong>{words}</strong>
        <p className="muted">
          {isAlone ? linkTo(problem.trouble, total) : total}
          {notes.map((note) => note && ` · ${note}`)}
        </p>
        {!isAlone && (
          <p className="muted">
            {group.map((each, index) => (
              <Fragment key={each.trouble}>
                {index > 0 && ' · '}
                {linkTo(
                  each.trouble,
                  `${each.count} in ${rightsOf(each).bundle?.name ?? 'a deleted bundle'}`,
                )}
              </Fragment>
            ))}
          </p>
        )}
      </div>
      <div className="row">
        <Remedies group={group} />
      </div>
      {state !== 'waiting' && (
        <Dismiss troubles={group.map(({ trouble }) => trouble)} label={`Dismiss: ${words}`} />
      )}
    </li>
  );
}

export function RefusalItem({ summary }: { summary: Summary }): ReactElement | null {
  const { bundleId } = useAddress().filter;
  const [newest] = summary.last_refusals;
  if (!newest) return null;
  const { filename, uploader, created_at } = newest;
  return (
    <li className="bad">
      <ToneIcon tone="bad" />
      <div>
        <strong>{refusalInWords(newest)}</strong>
        <p className="muted">
          <Link href={bundleId ? `/upload?bundle=${bundleId}` : '/upload'}>
            {count(summary.refused_uploads, 'upload')} refused
          </Link>
          {filename !== null && ` · ${filename}${uploader === null ? '' : ` from ${uploader}`}`} ·{' '}
          <Ago at={created_at} />
        </p>
      </div>
      <Dismiss troubles={['refused_uploads']} label="Dismiss refused uploads" />
    </li>
  );
}

function Dismiss({ troubles, label }: { troubles: string[]; label: string }): ReactElement {
  return (
    <CommandButton
      className="icon"
      label={label}
      run={async (api) => {
        const answers = await Promise.all(
          troubles.map((trouble) =>
            api.post<{ dismissed: number }>('/api/summary/dismiss', { trouble }),
          ),
        );
        if (answers.every(({ dismissed }) => dismissed === 0))
          throw new Error('There was nothing of yours to dismiss.');
      }}
    >
      <X aria-hidden />
    </CommandButton>
  );
}
