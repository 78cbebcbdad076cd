import { useMemo } from 'react';
import { useLocation } from 'wouter';
import { useLocationProperty } from 'wouter/use-browser-location';
import type { JobFilter } from '../live/filter';
import { boardHref, filterOf, type Choices } from './address';

interface Address {
  search: string;
  filter: JobFilter;
  valueOf: (name: keyof Choices) => string;
  choose: (choices: Choices) => void;
}

export function useAddress(): Address {
  // Not wouter's useSearch, which decodes it and so spoils a search for "%".
  const search = useLocationProperty(() => location.search).slice(1);
  const [, navigate] = useLocation();
  return {
    search,
    filter: useMemo(() => filterOf(search), [search]),
    valueOf: (name) => new URLSearchParams(search).get(name) ?? '',
    choose: (choices) => navigate(boardHref(choices, location.search), { replace: true }),
  };
}
