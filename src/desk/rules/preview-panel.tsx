import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useEffect, useMemo, useState, type ReactElement, type ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { issuesOf, isWithin } from '../api/problem';
import type { Bundle, Forecast, Preview, RulesDocument } from '../api/types';
import { useJobs } from '../live/use-jobs';
import { useServices } from '../services';
import { Changes } from '../ui/changes';
import { DropZone } from '../ui/drop-zone';
import { Select } from '../ui/fields';
import { Card, Facts } from '../ui/page';
import { useSettled } from '../ui/settled';
import { Chip, Failure, Notice } from '../ui/status';
import { asText, ruleInWords, sentence } from '../words/format';
import { copyInWords } from '../words/outlets';
import { holdInWords } from '../words/reasons';
import { withPhotographer } from '../words/rules';
import type { Wording } from '../words/statuses';
import { ArrivalOutcome } from './arrival-outcome';
import { IdleNotes, type Trial } from './idle-notes';
import { parseRules } from './json';
import { preview, PREVIEWS } from './preview';

const RECENT = 20;
const DROPPED = 'dropped';

const OUTCOMES: Record<Forecast['outcome'], Wording> = {
  send: { tone: 'good', words: 'Would be sent' },
  held: { tone: 'held', words: 'Would be held back' },
  failed: { tone: 'bad', words: 'Would fail' },
  not_matched: { tone: 'off', words: 'Not sent' },
};

/** `rules` is the draft as JSON text, if it differs from the saved rules. */
export function PreviewPanel({
  bundle: { id: bundleId, rules: saved, updated_at: savedAt },
  rules: typed,
  onTried,
  children = everyOutcome,
}: {
  bundle: Bundle;
  rules: string | undefined;
  /** Is told the fields of the picture that was tried. */
  onTried?: (metadata: Preview['metadata'] | undefined) => void;
  /** The items to list for the picture, in place of every destination's outcome. */
  children?: (preview: Preview, trial: Trial) => ReactNode;
}): ReactElement {
  const { api } = useServices();
  const rules = useSettled(typed);
  const recent =
    useJobs(
      useMemo(() => ({ bundleId }), [bundleId]),
      RECENT,
    ).data?.slice(0, RECENT) ?? [];
  const [chosen, setChosen] = useState(useSearchParams()[0].get('picture'));
  const [file, setFile] = useState<File>();
  // The newest picture is chosen once, so that arrivals do not change the subject.
  if (chosen === null && recent[0]) setChosen(recent[0].id);
  const picture = chosen === DROPPED ? file : chosen;

  const key = [PREVIEWS, bundleId, savedAt, rules, chosen, file?.name, file?.lastModified];
  const { data, error, isPlaceholderData } = useQuery({
    queryKey: key,
    async queryFn() {
      if (!picture) return null;
      const answer = await preview(api, bundleId, picture, rules);
      const trial: Trial = {
        key,
        // The server has just accepted the text.
        document: rules === undefined ? saved : (parseRules(rules) as RulesDocument),
        tryRules: (other) => preview(api, bundleId, picture, JSON.stringify(other)),
      };
      return { ...answer, trial };
    },
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  useEffect(() => onTried?.(data?.metadata), [onTried, data]);
  const mistake = issuesOf(error).find(({ path }) => isWithin(path, 'rules'));

  const options = new Map(
    recent.map(({ id, filename, metadata }) => [
      id,
      [filename, asText(metadata.persons_shown)].filter(Boolean).join(' · '),
    ]),
  );
  if (file) options.set(DROPPED, file.name);
  if (chosen !== null && !options.has(chosen)) options.set(chosen, 'An earlier picture');

  return (
    <Card title="Preview">
      <p className="muted">Tries your changes as you make them. Nothing is sent.</p>
      {chosen !== null && (
        <Select label="Picture to try" options={[...options]} value={chosen} onChange={setChosen} />
      )}
      <DropZone
        label="Drop or choose a JPEG to try"
        onFiles={([dropped]) => {
          if (!dropped) return;
          setFile(dropped);
          setChosen(DROPPED);
        }}
      />
      {mistake ? (
        <Notice tone="note">
          The preview waits until the rules are complete. Saving shows what is missing.
        </Notice>
      ) : (
        <Failure error={error} />
      )}
      {data && (
        <div className="stack" aria-busy={isPlaceholderData}>
          {data.warnings.map((warning) => (
            <Notice key={warning} tone="note">
              {sentence(withPhotographer(warning))}
            </Notice>
          ))}
          <ul className="divided">
            <ArrivalOutcome preview={data} />
            {children(data, data.trial)}
          </ul>
        </div>
      )}
    </Card>
  );
}

function everyOutcome({ destinations, review }: Preview, trial: Trial): ReactNode {
  return destinations.map((forecast) => (
    <Outcome key={forecast.destination_id} {...{ forecast, trial }} waits={review} />
  ));
}

export function Outcome({
  forecast,
  trial,
  waits,
}: {
  forecast: Forecast;
  trial: Trial;
  waits: boolean;
}): ReactElement {
  const { destination_name, outcome, matched_by, not_matched_by, reason, remote_name, changes } =
    forecast;
  const { tone, words } = OUTCOMES[outcome];
  const list = (reasons: Forecast['matched_by']): string =>
    reasons.map(({ description }) => ruleInWords(description)).join('\n');
  const isUnmet = [forecast.missing_fields, forecast.other_requirements].some(
    (each) => each.length > 0,
  );
  const { size, time, subject } = copyInWords(forecast);
  const facts: [string, string][] = [
    ['Chosen by', list(matched_by)],
    ['Does not meet', list(not_matched_by)],
    ['Why', isUnmet ? holdInWords(destination_name, forecast) : ruleInWords(reason ?? '')],
    ['File name', remote_name ?? ''],
    ['Size', size],
    ['Goes', time && `${sentence(time)}, after its embargo`],
    ['Subject', subject],
  ];
  return (
    <li className="stack">
      <div className="row spread">
        <h3>{destination_name}</h3>
        <Chip tone={tone}>{waits && outcome === 'send' ? `${words} after review` : words}</Chip>
      </div>
      <Facts facts={facts.filter(([, value]) => value)} />
      <Changes changes={changes} />
      <IdleNotes {...{ forecast, trial }} />
    </li>
  );
}
