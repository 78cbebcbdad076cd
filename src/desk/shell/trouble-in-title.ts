import { useEffect } from 'react';
import { useSummary } from '../live/use-summary';
import { useServices } from '../services';
import { useStore } from '../store';
import { setTabTitle } from '../ui/tab-title';
import { verdictOn } from '../words/problems';

/** For all bundles, on every page. */
export function useTroubleInTitle(): void {
  const isLost = useStore(useServices().feed.liveness).state === 'lost';
  const summary = useSummary().data;
  const verdict = summary && verdictOn(summary);
  const trouble = isLost ? 'Not live' : verdict?.isTrouble ? verdict.words : '';
  useEffect(() => {
    setTabTitle({ trouble });
    return () => setTabTitle({ trouble: '' });
  }, [trouble]);
}
