import type { ReactElement } from 'react';
import { Notice } from '../ui/status';
import { count, listed } from '../words/format';
import { reasonsOf, type Report } from './several';

/** Names every picture that was left as it was, and why. `verb` is such as `Edited`. */
export function FailureReport({ verb, report }: { verb: string; report: Report }): ReactElement {
  const { done, failed } = report;
  return (
    <Notice tone="bad" role="alert">
      <strong>
        {verb} {done.length} of {count(done.length + failed.length, 'picture')}.
      </strong>
      <ul className="failures">
        {reasonsOf(report).map(([reason, filenames]) => (
          <li key={reason}>
            {listed(filenames)}: {reason}
          </li>
        ))}
      </ul>
    </Notice>
  );
}
