import type { Summary, SummaryProblem } from '../api/types';
import { groupsOf, type ProblemGroup } from '../board/problem-groups';
import { count, listed } from './format';
import { faultInWords, holdInWords } from './reasons';
import type { Tone, Wording } from './statuses';

type Kind = SummaryProblem['kind'];

export const PROBLEMS: Record<Kind, { tone: Tone; state: string }> = {
  outage: { tone: 'bad', state: 'waiting' },
  failed: { tone: 'bad', state: 'failed' },
  held: { tone: 'held', state: 'held back' },
  unrouted: { tone: 'astray', state: 'sent nowhere' },
  near_miss: { tone: 'astray', state: 'not sent there' },
  retrying: { tone: 'late', state: 'waiting' },
  paused: { tone: 'held', state: 'waiting' },
};

export function problemInWords(problem: SummaryProblem): string {
  const { kind, destination_name: name, cause, error } = problem;
  if (kind === 'unrouted') return 'No rule matches';
  if (name === null) return error ?? 'The rules could not be run';
  if (kind === 'held') return holdInWords(name, problem);
  if (kind === 'near_miss') return `${name}’s rule was missed only by capitals or accents`;
  if (kind === 'paused') return `${name} is paused`;
  return faultInWords(name, cause, error);
}

/** Short enough for a phone's line. `alike` are of one kind and cause, at one or more destinations. */
function headlineOf(first: SummaryProblem, alike: ProblemGroup[]): string {
  const names = [...new Set(alike.flatMap(([{ destination_name }]) => destination_name ?? []))];
  const who = names.length > 2 ? `${names.length} agencies` : listed(names);
  const are = names.length > 1 ? 'are' : 'is';
  const number = alike.flat().reduce((sum, each) => sum + each.count, 0);
  switch (first.kind) {
    case 'outage':
      // A login that has lately worked gets a few more tries before its pictures fail.
      return alike.flat().every(({ cause }) => cause === 'login_refused')
        ? `${who} refused the login`
        : `${who} ${are} down`;
    case 'paused':
      return `${who} ${are} paused`;
    case 'failed':
      if (first.cause === 'login_refused') return `${who} refused the login`;
      return who ? `${number} failed at ${who}` : `${count(number, 'picture')} failed`;
    case 'held':
      return `${number} held back from ${who}`;
    case 'unrouted':
      return `${count(number, 'picture')} sent nowhere`;
    case 'near_miss':
      return `${number} just missed ${who}`;
    case 'retrying':
      return `${number} delayed at ${who}`;
  }
}

export interface Verdict extends Wording {
  /** How many problems the words leave out. */
  more: number;
  isTrouble: boolean;
}

/** The worst news, which the server puts first. */
export function verdictOn({
  problems,
  refused_uploads,
  under_way,
  in_review,
  pictures,
}: Summary): Verdict {
  const [first] = problems;
  if (first) {
    // Counts are added up only for one agency, where no picture is in two of them.
    const namesAll = first.kind === 'outage' || first.kind === 'paused';
    const groups = groupsOf(problems);
    const alike = groups.filter(
      ([{ kind, cause, destination_name }]) =>
        kind === first.kind &&
        (namesAll || (cause === first.cause && destination_name === first.destination_name)),
    );
    const more = groups.length - alike.length + Math.min(refused_uploads, 1);
    const { tone } = PROBLEMS[first.kind];
    return { tone, words: headlineOf(first, alike), more, isTrouble: true };
  }
  if (refused_uploads > 0) {
    const words = `${count(refused_uploads, 'upload')} refused`;
    return { tone: 'bad', words, more: 0, isTrouble: true };
  }
  const calm = { more: 0, isTrouble: false };
  if (under_way.count > 0)
    return { ...calm, tone: 'busy', words: `${count(under_way.count, 'picture')} on the way` };
  if (in_review.count > 0) return { ...calm, tone: 'busy', words: 'Waiting for captions' };
  // Not "all delivered": some may have been withdrawn, or their problem dismissed.
  return pictures > 0
    ? { ...calm, tone: 'good', words: 'All is well' }
    : { ...calm, tone: 'busy', words: 'No pictures yet' };
}
