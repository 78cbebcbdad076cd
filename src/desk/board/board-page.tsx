import { LayoutGrid, List, SquareCheckBig } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { useSummary } from '../live/use-summary';
import { IconButton } from '../ui/buttons';
import { useTitle } from '../ui/page';
import { ChosenProblem, Filters } from './filters';
import { FirstSteps } from './first-steps';
import { Pictures } from './pictures';
import { Summary } from './summary';
import { useAddress } from './use-address';

export function BoardPage(): ReactElement {
  useTitle('Board');
  const { filter, valueOf, choose } = useAddress();
  const summary = useSummary(filter.bundleId);
  const [isSelecting, setSelecting] = useState(false);
  const [usualView] = useState(() => (matchMedia('(min-width: 960px)').matches ? 'grid' : 'list'));
  const isGrid = (valueOf('view') || usualView) === 'grid';
  const isNew = summary.data?.pictures === 0 && filter.bundleId === undefined;
  return (
    <div className={isNew ? 'stack narrow' : 'stack'}>
      <h1 className="unseen">Board</h1>
      <Summary query={summary} />
      {isNew ? (
        <FirstSteps />
      ) : (
        <>
          <Filters>
            <IconButton
              icon={isGrid ? List : LayoutGrid}
              label={isGrid ? 'Show as a list' : 'Show as a grid'}
              onClick={() => choose({ view: isGrid ? 'list' : 'grid' })}
            />
            <button
              type="button"
              className="tool"
              aria-pressed={isSelecting}
              onClick={() => setSelecting(!isSelecting)}
            >
              <SquareCheckBig aria-hidden />
              <span>Select</span>
            </button>
          </Filters>
          <ChosenProblem problems={summary.data?.problems} />
          <Pictures
            key={JSON.stringify(filter)}
            isGrid={isGrid}
            isSelecting={isSelecting}
            onSelected={() => setSelecting(false)}
          />
        </>
      )}
    </div>
  );
}
