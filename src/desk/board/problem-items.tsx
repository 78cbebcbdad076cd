import { RotateCw, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import type { Api } from '../api/client';
import { retryAll } from '../api/picture-commands';
import { useDestinations, useMe } from '../api/queries';
import { useRights } from '../api/rights';
import type { Job, Summary, SummaryProblem } from '../api/types';
import { queueHref } from '../captions/address';
import { CommandButton } from '../ui/buttons';
import { Ago } from '../ui/page';
import { ToneIcon } from '../ui/status';
import { clock, count } from '../words/format';
import { problemInWords, PROBLEMS } from '../words/problems';
import { liesInSettings, refusalInWords } from '../words/reasons';
import { countHref } from './address';
import { useAddress } from './use-address';

export function ProblemItem({
  problem,
  onFollow,
}: {
  problem: SummaryProblem;
  onFollow: () => void;
}): ReactElement {
  const { kind, trouble, since } = problem;
  const { search, filter } = useAddress();
  const { bundle } = useRights()(problem);
  const { tone, state } = PROBLEMS[kind];
  const words = problemInWords(problem);
  const notes = [since && `since ${clock(since)}`, !filter.bundleId && bundle?.name];
  return (
    <li className={tone}>
      <ToneIcon tone={tone} />
      <div>
        <strong>{words}</strong>
        <p className="muted">
          <Link href={countHref({ trouble }, search)} onClick={onFollow}>
            {count(problem.count, 'picture')} {state}
          </Link>
          {notes.map((note) => note && ` · ${note}`)}
        </p>
      </div>
      <div className="row">
        <Remedies problem={problem} />
      </div>
      {state !== 'waiting' && <Dismiss trouble={trouble} label={`Dismiss: ${words}`} />}
    </li>
  );
}

/** What helps comes first. A retry does not where the settings, the rules or the file must change. */
function Remedies({ problem }: { problem: SummaryProblem }): ReactElement | null {
  const { kind, cause, trouble, bundle_id, destination_id } = problem;
  const me = useMe();
  const { search } = useAddress();
  const rightsOf = useRights();
  const { bundle, canSend, canManage } = rightsOf(problem);
  const exists = useDestinations().data?.some(({ id }) => id === destination_id);
  const isRules = kind === 'unrouted' || kind === 'near_miss' || destination_id === null;
  const path = `/destinations/${destination_id}`;
  if (!bundle || (!isRules && !exists)) return null;
  if (kind === 'paused')
    return canManage ? (
      <CommandButton className="primary" run={(api) => api.put(`/api${path}`, { enabled: true })}>
        Resume
      </CommandButton>
    ) : null;

  async function retry(api: Api): Promise<unknown> {
    if (canSend && !isRules && kind !== 'held') return api.post(`/api${path}/retry`);
    const filter = { trouble, ...(!canSend && { user_id: String(me.id) }) };
    const jobs = await api.all<Job>('/api/jobs', filter);
    if (jobs.length === 0 && !canSend) throw new Error('None of these is yours. Ask an editor.');
    return retryAll(api, jobs, rightsOf);
  }
  const needsChange = isRules || kind === 'held' || liesInSettings(cause);
  const retryButton = (
    <CommandButton key="retry" className={needsChange ? undefined : 'primary'} run={retry}>
      <RotateCw aria-hidden />
      {!canSend ? 'Retry mine' : problem.count > 1 ? 'Retry all' : 'Retry'}
    </CommandButton>
  );
  const mainLink = (href: string, words: string): ReactElement => (
    <Link key="change" className={needsChange ? 'button primary' : 'button'} href={href}>
      {words}
    </Link>
  );
  const change =
    kind === 'held'
      ? mainLink(queueHref({ trouble }, search), 'Add what is missing')
      : canManage &&
        (isRules
          ? mainLink(`/bundles/${bundle_id}/rules`, 'Check rules')
          : mainLink(`/bundles/${bundle_id}${path}`, 'Check settings'));
  const caption = kind === 'unrouted' && (
    <Link key="caption" className="button" href={queueHref({ trouble }, search)}>
      Caption
    </Link>
  );
  return <>{needsChange ? [change, caption, retryButton] : [retryButton, change]}</>;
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
      <Dismiss trouble="refused_uploads" label="Dismiss refused uploads" />
    </li>
  );
}

function Dismiss({ trouble, label }: { trouble: string; label: string }): ReactElement {
  return (
    <CommandButton
      className="icon"
      label={label}
      run={async (api) => {
        const answer = await api.post<{ dismissed: number }>('/api/summary/dismiss', { trouble });
        if (answer.dismissed === 0) throw new Error('There was nothing of yours to dismiss.');
      }}
    >
      <X aria-hidden />
    </CommandButton>
  );
}
