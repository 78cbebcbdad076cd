import { SlidersHorizontal } from 'lucide-react';
import type { ReactElement } from 'react';

interface Props {
  isOpen: boolean;
  /** How many of the filters that it folds away are set. */
  chosen: number;
  onToggle: (isOpen: boolean) => void;
}

export function FiltersButton({ isOpen, chosen, onToggle }: Props): ReactElement {
  return (
    <button
      type="button"
      className="tool fold"
      aria-expanded={isOpen}
      onClick={() => onToggle(!isOpen)}
    >
      <SlidersHorizontal aria-hidden />
      <span>Filters</span>
      {chosen > 0 && <span className="badge">{chosen}</span>}
    </button>
  );
}
