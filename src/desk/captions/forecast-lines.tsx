import type { ReactElement } from 'react';
import { issuesOf } from '../api/problem';
import { Chip } from '../ui/status';
import { fieldInWords } from '../words/rules';
import { linesOf, type Line } from './outlook';
import { keepFocus } from './roster-input';
import type { Outlook } from './use-forecast';
import { fieldAt } from './values';

function linesFor({ preview, issues, error }: Outlook): Line[] {
  const field = fieldAt(issues[0]?.path ?? '');
  if (field) return [{ tone: 'bad', words: `Check the ${fieldInWords(field)}`, field }];
  if (error && !issuesOf(error).some(({ path }) => fieldAt(path)))
    return [{ tone: 'off', words: `Cannot tell who will get it. ${error.message}` }];
  return preview ? linesOf(preview.destinations) : [{ tone: 'busy', words: 'Checking…' }];
}

/** Where the picture would go as it stands. What an agency needs leads to that field. */
export function ForecastLines({
  outlook,
  onField,
}: {
  outlook: Outlook;
  onField: (name: string) => void;
}): ReactElement {
  return (
    <section
      className="forecast"
      aria-label="Agencies"
      aria-live="polite"
      data-current={outlook.isCurrent}
    >
      {linesFor(outlook).map(({ tone, words, field }) =>
        field ? (
          <button key={words} type="button" onMouseDown={keepFocus} onClick={() => onField(field)}>
            <Chip tone={tone}>{words}</Chip>
          </button>
        ) : (
          <Chip key={words} tone={tone}>
            {words}
          </Chip>
        ),
      )}
    </section>
  );
}
