import { useId, useState, type ReactElement } from 'react';
import type { Bundle } from '../api/types';
import { NO_ROSTER } from '../captions/roster';
import { RosterInput } from '../captions/roster-input';
import { useRoster } from '../captions/use-roster';
import { isSameJson } from '../rules/json';
import { namesAsText, readChoice, STARS, type Limits } from '../rules/picture-choice';
import { choiceInWords, filterInWords, starsInWords } from '../rules/summary';
import { Checkbox, Select, type Editing } from '../ui/fields';
import { useComplaint } from '../ui/form';
import { Card } from '../ui/page';
import { splitValue } from '../ui/split-value';
import { Notice } from '../ui/status';
import { count } from '../words/format';
import { quoted } from '../words/rules';
import type { DestinationDraft } from './destination-draft';
import { KeptRules, Overtaken } from './destination-notes';

export function PicturesCard({ draft }: { draft: DestinationDraft }): ReactElement {
  const { bundle, saved, savedWishes } = draft;
  const { value: choice, onChange } = draft.bindWish('pictures');
  const { athletes, stars }: Limits = typeof choice === 'string' ? {} : choice;
  const others = saved ? readChoice(bundle.rules, saved.id).others : [];
  function limit(change: Limits): void {
    const limits = { athletes, stars, ...change };
    // Taking the last limit away must not send everything unasked.
    onChange((limits.athletes ?? limits.stars) ? limits : 'none');
  }
  return (
    <Card title="Which pictures it gets">
      <div className="ticks">
        <Checkbox
          label="Every picture"
          value={choice === 'every'}
          onChange={(on) => onChange(on ? 'every' : 'none')}
        />
        <Checkbox
          label="Only these athletes"
          value={athletes !== undefined}
          onChange={(on) => limit({ athletes: on ? [] : undefined })}
        />
        {athletes && (
          <Athletes
            bundle={bundle}
            value={athletes}
            onChange={(next) => limit({ athletes: next })}
          />
        )}
        <Checkbox
          label="Only rated pictures"
          value={stars !== undefined}
          onChange={(on) => limit({ stars: on ? 1 : undefined })}
        />
        {stars !== undefined && (
          <Select
            bare
            label="Rating"
            hint={athletes && 'A picture needs the rating and one of the athletes.'}
            options={STARS.map((each) => [String(each), starsInWords(each)])}
            value={String(stars)}
            onChange={(next) => limit({ stars: Number(next) })}
          />
        )}
      </div>
      {choice === 'none' && others.length === 0 && (
        <Notice tone="note">With nothing ticked, it gets only what you send by hand.</Notice>
      )}
      <Overtaken draft={draft} keys={['pictures']} theirs={choiceInWords(savedWishes.pictures)} />
      <KeptRules
        draft={draft}
        heading={choice === 'none' ? 'It gets' : 'Whatever is ticked, it also gets'}
        lines={others.map(filterInWords)}
      />
    </Card>
  );
}

function Athletes({
  bundle,
  value: names,
  onChange,
}: Editing<string[]> & { bundle: Bundle }): ReactElement {
  const id = useId();
  const complaint = useComplaint('athletes');
  const [typed, setTyped] = useState('');
  return (
    <div className="field" data-complaint={complaint ? 'athletes' : undefined}>
      <label htmlFor={id} className="unseen">
        Athletes
      </label>
      <RosterInput
        offersNames
        control={{
          ...{ id, name: 'athletes', readOnly: false },
          'aria-invalid': complaint !== '',
          'aria-describedby': `${id}notes`,
        }}
        roster={useRoster(bundle) ?? NO_ROSTER}
        placeholder="Full names, with commas between"
        // What is being typed keeps its last comma or space, for as long as it means these names.
        value={isSameJson(splitValue(typed), names) ? typed : namesAsText(names)}
        onChange={(text) => {
          setTyped(text);
          onChange(splitValue(text));
        }}
      />
      <div id={`${id}notes`}>
        {complaint && <p className="complaint">{complaint}</p>}
        {names.length > 0 && (
          <p>
            {count(names.length, 'athlete')}: {quoted(names)}
          </p>
        )}
        <p className="hint">
          As in People shown, whatever the capitals and accents. If a name has a comma, end each
          with a semicolon.
        </p>
      </div>
    </div>
  );
}
