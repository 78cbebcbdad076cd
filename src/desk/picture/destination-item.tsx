import type { ReactElement, ReactNode } from 'react';
import { useDestinations } from '../api/queries';
import type { Distribution, Job, JobEvent, Picture, PictureDestination } from '../api/types';
import { useSummary } from '../live/use-summary';
import { InlineDifference } from '../ui/inline-difference';
import { Facts } from '../ui/page';
import { Chip } from '../ui/status';
import {
  asText,
  atClock,
  clock,
  duration,
  fieldLabel,
  ruleInWords,
  sentence,
} from '../words/format';
import { problemInWords } from '../words/problems';
import { errorInWords, NOT_CHOSEN, obstacleInWords } from '../words/reasons';
import { DELIVERY_WORDS, hasArrived, isWaiting, type Wording } from '../words/statuses';
import { DestinationActions } from './destination-actions';
import { storyOf } from './story';

interface Props {
  job: Job;
  picture: Picture;
  destination: PictureDestination;
  events: JobEvent[];
}

function stateOf(
  { delivery, has, enabled, deleted, not_chosen }: PictureDestination,
  isWithdrawn: boolean,
  isGallery: boolean,
): Wording {
  // An upload of a withdrawn picture has no deliveries of its own.
  if (isWithdrawn && (delivery ? hasArrived(delivery) : has))
    return { tone: 'note', words: isGallery ? 'taken off' : 'has it' };
  if (!delivery)
    return not_chosen === 'near_miss'
      ? { tone: 'astray', words: 'near miss' }
      : { tone: 'off', words: 'not chosen' };
  if (isWaiting(delivery) && !enabled && !deleted) return { tone: 'held', words: 'paused' };
  return DELIVERY_WORDS[delivery.status];
}

export function DestinationItem({ job, picture, destination, events }: Props): ReactElement {
  const { destination_name: name, deleted, delivery, has, not_chosen, filters } = destination;
  const settings = useDestinations().data?.find(({ id }) => id === destination.destination_id);
  const { tone, words } = stateOf(destination, !!picture.withdrawal, !!settings?.gallery_url);
  // In an outage most pictures wait untried, and so have no error of their own.
  const outage = useSummary().data?.problems.find(
    ({ kind, destination_id }) =>
      kind === 'outage' && destination_id === destination.destination_id,
  );
  const obstacle =
    delivery?.status === 'pending' && outage
      ? problemInWords(outage)
      : delivery && obstacleInWords(delivery);
  const hasVersions = picture.uploads.some(({ version }) => version > 1);
  // The server's own words, where they say more than ours.
  const showsError =
    delivery?.error && tone !== 'off' && delivery.cause !== 'requirements' && obstacle;
  return (
    <li className={`destination ${tone}`} aria-label={name}>
      <div className="row spread">
        <h3>
          {name}
          {deleted && <span className="hint"> (deleted)</span>}
        </h3>
        <Chip tone={tone}>{sentence(words)}</Chip>
      </div>
      {obstacle && <p className="obstacle">{obstacle}</p>}
      {showsError && !obstacle.endsWith(delivery.error ?? '') && (
        <p className="hint">{errorInWords(delivery.error ?? '')}</p>
      )}
      {not_chosen && !(picture.withdrawal && not_chosen === 'not_routed') && (
        <div>
          <p className="obstacle">{NOT_CHOSEN[not_chosen]}</p>
          {(not_chosen === 'near_miss' || not_chosen === 'not_matched') &&
            filters.map((filter, index) => (
              <p key={index}>
                {index > 0 && <span className="muted">or </span>}
                {ruleInWords(filter)}
              </p>
            ))}
        </div>
      )}
      {has?.unconfirmed && (
        <p className="obstacle note">
          It has not confirmed the last transfer, so it may or may not have this file.
        </p>
      )}
      {has && !has.is_current && !has.unconfirmed && (
        <p className="obstacle note">It still has version {has.version}, not the current one.</p>
      )}
      <Facts
        facts={[
          ...(has ? [holdingOf(has, job, hasVersions)] : []),
          ...(delivery ? factsOf(delivery, events, destination.enabled) : []),
        ]}
      />
      {!deleted && !picture.withdrawal && <DestinationActions {...{ job, destination }} />}
    </li>
  );
}

function holdingOf(
  {
    job_id,
    version,
    remote_path,
    delivered_at,
    unconfirmed,
  }: NonNullable<PictureDestination['has']>,
  job: Job,
  hasVersions: boolean,
): [string, ReactNode] {
  const delay = duration(Date.parse(delivered_at) - Date.parse(job.created_at));
  const [sure, unsure] = hasVersions
    ? [`Has version ${version}`, `May have version ${version}`]
    : ['Saved as', 'May be saved as'];
  return [
    unconfirmed ? unsure : sure,
    <>
      {remote_path && <p>{remote_path}</p>}
      <p className="muted">
        {clock(delivered_at, true)}
        {job_id === job.id && `, ${delay} after upload`}
      </p>
    </>,
  ];
}

function factsOf(
  delivery: Distribution,
  events: JobEvent[],
  isEnabled: boolean,
): [string, ReactNode][] {
  const { status, next_attempt_at, attempts } = delivery;
  const { reasons, changes } = storyOf(delivery, events);
  const facts: [string, ReactNode][] = [];
  if (next_attempt_at && status === 'scheduled')
    facts.push([isEnabled ? 'Goes' : 'Embargo ends', sentence(atClock(next_attempt_at))]);
  else if (next_attempt_at)
    facts.push(['Next try', `${clock(next_attempt_at, true)} (tried ${attempts} so far)`]);
  if (reasons.length > 0)
    facts.push([
      'Chosen by',
      reasons.map(({ path, description }) => <p key={path}>{ruleInWords(description)}</p>),
    ]);
  for (const { field, before, after } of changes)
    facts.push([
      fieldLabel(field),
      <InlineDifference before={asText(before)} after={asText(after)} />,
    ]);
  return facts;
}
