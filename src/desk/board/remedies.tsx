import { RotateCw } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import type { Api } from '../api/client';
import { retryAll } from '../api/picture-commands';
import { useDestinations, useMe, useRecipients } from '../api/queries';
import { useRights } from '../api/rights';
import type { Job, SummaryProblem } from '../api/types';
import { queueHref } from '../captions/address';
import { settingsLink } from '../destinations/settings-link';
import { LoginRemedy } from '../recipients/login-remedy';
import { CommandButton } from '../ui/buttons';
import { liesInLogin, liesInSettings } from '../words/reasons';
import { countHref } from './address';
import type { ProblemGroup } from './problem-groups';
import { useAddress } from './use-address';

const liesInRules = ({ kind, destination_id }: SummaryProblem): boolean =>
  kind === 'unrouted' || kind === 'near_miss' || destination_id === null;

/** What helps comes first. A retry does not where the settings, the rules or the file must change. */
export function Remedies({ group }: { group: ProblemGroup }): ReactElement | null {
  const { search } = useAddress();
  const rightsOf = useRights();
  const destinations = useDestinations().data;
  const recipients = useRecipients();
  const mendable = group.filter(
    (each) =>
      rightsOf(each).bundle &&
      (liesInRules(each) || destinations?.some(({ id }) => id === each.destination_id)),
  );
  const problem = mendable.find((each) => rightsOf(each).canManage) ?? mendable[0];
  if (!problem || recipients.isPending) return null;
  const { kind, cause, trouble, bundle_id, destination_id, recipient_id } = problem;
  const { canManage } = rightsOf(problem);
  const path = `/destinations/${destination_id}`;
  if (kind === 'paused')
    return canManage ? (
      <CommandButton className="primary" run={(api) => api.put(`/api${path}`, { enabled: true })}>
        Resume
      </CommandButton>
    ) : null;

  const isRules = liesInRules(problem);
  const needsFile = cause === 'undecodable';
  const needsChange = isRules || kind === 'held' || needsFile || liesInSettings(cause);
  const recipient = recipients.data?.find(({ id }) => id === recipient_id);
  const mainLink = (href: string, words: string): ReactElement => (
    <Link key="change" className={needsChange ? 'button primary' : 'button'} href={href}>
      {words}
    </Link>
  );
  function change(): ReactElement | false {
    if (kind === 'held') return mainLink(queueHref({ trouble }, search), 'Add what is missing');
    if (isRules) return canManage && mainLink(`/bundles/${bundle_id}/rules`, 'Check rules');
    if (needsFile) return mainLink(countHref({ trouble }, search), 'See which to replace');
    if (recipient && liesInLogin(cause))
      return <LoginRemedy key="change" {...{ recipient, cause }} />;
    if (!canManage || destination_id === null) return false;
    const { href, words } = settingsLink(bundle_id, destination_id, cause);
    return mainLink(href, words);
  }
  const caption = kind === 'unrouted' && (
    <Link key="caption" className="button" href={queueHref({ trouble }, search)}>
      Caption
    </Link>
  );
  const retry = <RetryButton key="retry" problems={mendable} isMain={!needsChange} />;
  return <>{needsChange ? [change(), caption, retry] : [retry, change()]}</>;
}

function RetryButton({
  problems,
  isMain,
}: {
  problems: SummaryProblem[];
  isMain: boolean;
}): ReactElement {
  const me = useMe();
  const rightsOf = useRights();
  const canSendAny = problems.some((each) => rightsOf(each).canSend);
  const pictures = problems.reduce((sum, { count }) => sum + count, 0);

  async function retry(api: Api): Promise<void> {
    const jobs: Job[] = [];
    for (const problem of problems) {
      const { kind, trouble, destination_id } = problem;
      const { canSend } = rightsOf(problem);
      const filter = { trouble, ...(!canSend && { user_id: String(me.id) }) };
      if (canSend && !liesInRules(problem) && kind !== 'held')
        await api.post(`/api/destinations/${destination_id}/retry`);
      else jobs.push(...(await api.all<Job>('/api/jobs', filter)));
    }
    if (jobs.length === 0 && !canSendAny) throw new Error('None of these is yours. Ask an editor.');
    await retryAll(api, jobs, rightsOf);
  }
  return (
    <CommandButton className={isMain ? 'primary' : undefined} run={retry}>
      <RotateCw aria-hidden />
      {!canSendAny ? 'Retry mine' : pictures > 1 ? 'Retry all' : 'Retry'}
    </CommandButton>
  );
}
