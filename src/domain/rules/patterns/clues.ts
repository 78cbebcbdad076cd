import { fold, type Leniency } from '../text';
import type { Node } from './syntax';

/**
 * Pieces of folded text of which every match holds at least one; `['']` if none is known.
 * Most patterns name somebody who is not in the picture, and this spares compiling and running them.
 */
export function cluesOf(node: Node, leniency: Leniency): string[] {
  switch (node.kind) {
    case 'sequence':
      return bestClues(node.parts, leniency);
    case 'choice':
      return node.options.flatMap((option) => cluesOf(option, leniency));
    case 'group':
    case 'atomic':
      return cluesOf(node.body, leniency);
    case 'repeat':
      return node.min ? cluesOf(node.body, leniency) : [''];
    default:
      return [''];
  }
}

function bestClues(parts: Node[], leniency: Leniency): string[] {
  const shortest = (clues: string[]): number => Math.min(...clues.map((clue) => clue.length));
  let best = [''];
  let run = '';
  for (const part of parts) {
    run = part.kind === 'character' ? run + fold(part.character, leniency) : '';
    const clues = run ? [run] : cluesOf(part, leniency);
    if (shortest(clues) > shortest(best)) best = clues;
  }
  return best;
}
