import type { SummaryProblem } from '../api/types';
import { liesInLogin } from '../words/reasons';

/** One problem, as each bundle that has it counts it. */
export type ProblemGroup = [SummaryProblem, ...SummaryProblem[]];

/** It stays the same while a group's bundles come and go. */
export function keyOf({ trouble, kind, cause, recipient_id }: SummaryProblem): string {
  const isOfServer =
    kind === 'outage' || ((kind === 'failed' || kind === 'retrying') && liesInLogin(cause));
  return recipient_id && isOfServer ? `recipient ${recipient_id} ${kind} ${cause}` : trouble;
}

/** A fault of a recipient's server or login is one problem, however many bundles it holds up. */
export function groupsOf(problems: readonly SummaryProblem[]): ProblemGroup[] {
  const groups: ProblemGroup[] = [];
  for (const problem of problems) {
    const group = problem.recipient_id && groups.find(([first]) => keyOf(first) === keyOf(problem));
    if (group) group.push(problem);
    else groups.push([problem]);
  }
  return groups;
}
