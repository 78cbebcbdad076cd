import { SearchX } from 'lucide-react';
import { useEffect, useMemo, useRef, useState, type ReactElement } from 'react';
import { useDestinations } from '../api/queries';
import { useRights } from '../api/rights';
import { useFilled, useJobs } from '../live/use-jobs';
import { Empty, Loaded } from '../ui/page';
import { useNearScreen } from '../ui/thumbnail';
import { PAGE_SIZE } from './address';
import { PictureItem } from './picture-item';
import { usePlace } from './place';
import { useSelection } from './selection';
import { SelectionBar } from './selection-bar';
import { useAddress } from './use-address';

interface Props {
  isGrid: boolean;
  isSelecting: boolean;
  onSelected: () => void;
}

export function Pictures({ isGrid, isSelecting, onSelected }: Props): ReactElement {
  const { filter, search } = useAddress();
  const list = useJobs(filter, PAGE_SIZE);
  const rightsOf = useRights();
  const destinations = useDestinations().data;
  // Arrivals push old rows off the end, so a board left open all day does not grow.
  const [room, setRoom] = useState(Math.max(PAGE_SIZE, list.data?.length ?? 0));
  useFilled(list, room);
  const shown = useMemo(
    () => list.data?.slice(0, isSelecting ? undefined : room) ?? [],
    [list.data, room, isSelecting],
  );
  const selection = useSelection(shown, isSelecting);
  const keepPlace = usePlace(search, list.data !== undefined);
  const hasMore = list.hasMore || (list.data?.length ?? 0) > shown.length;
  const showMore = (): void => {
    setRoom(shown.length + PAGE_SIZE);
    if (list.error) list.loadMore();
  };
  return (
    <section className="stack" aria-label="Pictures">
      <Loaded query={list}>
        {() =>
          shown.length === 0 && !hasMore ? (
            <Empty icon={SearchX} title="No pictures match">
              <p>Any that do will appear here as they arrive.</p>
            </Empty>
          ) : (
            <>
              <ul className={isGrid ? 'jobs grid' : 'jobs list'}>
                {shown.map((job) => (
                  <PictureItem
                    key={job.picture_id}
                    {...{ job, search, isGrid, destinations }}
                    canAct={rightsOf(job).canAct}
                    bundleName={rightsOf(job).bundle?.name}
                    isSelected={isSelecting ? selection.ids.has(job.id) : undefined}
                    onToggle={selection.toggle}
                    onOpen={keepPlace}
                  />
                ))}
              </ul>
              {hasMore && <More key={shown.length} onMore={showMore} />}
            </>
          )
        }
      </Loaded>
      {isSelecting && <SelectionBar selection={selection} shown={shown} onClose={onSelected} />}
    </section>
  );
}

/** Presses itself, once, when it is scrolled to. */
function More({ onMore }: { onMore: () => void }): ReactElement {
  const button = useRef<HTMLButtonElement>(null);
  const isNear = useNearScreen(button);
  useEffect(() => {
    if (isNear) button.current?.click();
  }, [isNear]);
  return (
    <button ref={button} type="button" onClick={onMore}>
      Show older pictures
    </button>
  );
}
