import { createContext, Script } from 'node:vm';
import { AppError, systemCodeOf } from '../../../common/errors';
import { quote } from '../../../common/schema';
import type { Pattern } from './pattern';

/**
 * The timeout counts time in which the process did not run at all. So one search is blamed only when
 * it has used up each of these tries, which together stay within 250 ms.
 */
const TRIES_MS = [30, 60, 110] as const;

/** For many searches that are each slow, but none slow enough to be blamed. */
const MOST_INTERRUPTIONS = 60;

// A context takes a millisecond to make. This one holds a task only during the synchronous call.
const SANDBOX: { task?: () => void } = createContext({});
const RUN_TASK = new Script('task()');

interface Search {
  pattern: Pattern;
  key: unknown;
}

/** Stops runaway patterns. Arming the timeout starts a thread, so one is shared by many searches. */
export class Stopwatch {
  private running: Search | undefined;

  /** Maps `items`. A `step` that was interrupted is run again, so it must have no half-done effects. */
  map<Item, Result>(items: readonly Item[], step: (item: Item) => Result): Result[] {
    const results: Result[] = [];
    const resume = (): void => {
      for (const item of items.slice(results.length)) results.push(step(item));
    };
    let suspect: Search | undefined;
    let tries = 0;
    let interruptions = 0;
    let timeout: number = TRIES_MS[0];

    while (!finishesWithin(timeout, resume) && results.length < items.length) {
      const search = this.running;
      this.running = undefined;
      if (!search) {
        // Slow for another reason, such as a starved process: no pattern is at fault.
        timeout *= 2;
        continue;
      }
      tries = search.pattern === suspect?.pattern && search.key === suspect.key ? tries + 1 : 1;
      suspect = search;
      const next = TRIES_MS[tries];
      if (next === undefined) {
        throw stopped(search, 'took too long and was stopped. Avoid nested repeats such as (a+)+.');
      }
      if (++interruptions >= MOST_INTERRUPTIONS) {
        throw stopped(search, 'and those before it took too long together and were stopped.');
      }
      timeout = next;
    }
    return results;
  }

  /** Inside a `step`: runs a search, which `key` tells from others with the same pattern. */
  time<Result>(pattern: Pattern, key: unknown, search: () => Result): Result {
    this.running = { pattern, key };
    try {
      return search();
    } catch (error) {
      // V8 compiles a pattern at its first use, and only then finds it too large.
      if (error instanceof AppError) throw error;
      throw stopped({ pattern, key }, 'is too complex to run.', error);
    } finally {
      // Not reached on a timeout, which leaves the search on record.
      this.running = undefined;
    }
  }
}

function finishesWithin(timeout: number, task: () => void): boolean {
  SANDBOX.task = task;
  try {
    RUN_TASK.runInContext(SANDBOX, { timeout });
    return true;
  } catch (error) {
    if (systemCodeOf(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return false;
    throw error;
  } finally {
    SANDBOX.task = undefined;
  }
}

function stopped({ pattern }: Search, why: string, cause?: unknown): AppError {
  return new AppError('invalid', `The pattern ${quote(pattern.source, 200)} ${why}`, { cause });
}
