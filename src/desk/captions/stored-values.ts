import { useState } from 'react';
import { useMe } from '../api/queries';
import { recall, remember } from '../preferences';
import type { Values } from './values';

/** Values that belong to no one picture, kept for this user over a reload. */
export function useStoredValues(purpose: string): [Values, (values: Values) => void] {
  const name = `${purpose}.${useMe().id}`;
  const [values, setValues] = useState(() => JSON.parse(recall(name) ?? '{}') as Values);
  return [
    values,
    (changed) => {
      remember(name, JSON.stringify(changed));
      setValues(changed);
    },
  ];
}
