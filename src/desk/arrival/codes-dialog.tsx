import { useState, type ReactElement } from 'react';
import { Dialog } from '../ui/dialog';
import { TextField } from '../ui/fields';
import { Facts, Loaded } from '../ui/page';
import { count } from '../words/format';
import { useCodeFile } from './requests';

/** A league's file has thousands of rows, more than a phone can lay out at once. */
const MOST_SHOWN = 200;

const plain = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

interface Props {
  bundleId: number;
  name: string;
  onClose: () => void;
}

export function CodesDialog({ bundleId, name, onClose }: Props): ReactElement {
  const [sought, setSought] = useState('');
  return (
    <Dialog title={name} className="long-list codes" onClose={onClose}>
      <TextField label="Find a code or name" type="search" value={sought} onChange={setSought} />
      <Loaded query={useCodeFile(bundleId, name)}>
        {({ codes }) => {
          const found = codes
            .map(({ code, replacements }): [string, string] => [code, replacements.join(' · ')])
            .filter((row) => plain(row.join(' ')).includes(plain(sought.trim())));
          return (
            <>
              <Facts facts={found.slice(0, MOST_SHOWN)} />
              {found.length === 0 && <p className="muted">No row has that.</p>}
              {found.length > MOST_SHOWN && (
                <p className="muted">
                  And {count(found.length - MOST_SHOWN, 'more row')}. Search to find one.
                </p>
              )}
            </>
          );
        }}
      </Loaded>
      <div className="row closing">
        <button type="button" onClick={onClose}>
          Close
        </button>
      </div>
    </Dialog>
  );
}
