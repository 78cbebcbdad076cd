import { basename, dirname } from 'node:path';
import { KeyedMutex } from '../common/keyed-mutex';
import type { Progress } from '../files/staging/staging';

/** One upload's hold on a name, from its command until it has been answered. */
export interface Claim {
  /** Where the name is on disk. */
  readonly location: string;
  /** Set once bytes can arrive. From then on it has the name, until it is displaced. */
  progress?: Progress;
  isDisplaced: boolean;
}

/**
 * Who has each name that is being uploaded to. A link can die without closing, so a later upload
 * does not wait for an earlier one: it takes the name, and the earlier may no longer touch it.
 */
export class NameClaims {
  /** In the order of their commands. */
  readonly #claims = new Set<Claim>();
  readonly #mutex = new KeyedMutex();

  async during<Result>(location: string, work: (claim: Claim) => Promise<Result>): Promise<Result> {
    const claim = { location, isDisplaced: false };
    this.#claims.add(claim);
    return work(claim).finally(() => this.#claims.delete(claim));
  }

  /** Displaces the claims before this one, and runs `change`. Not so if a later one was quicker. */
  take(claim: Claim, progress: Progress, change: () => Promise<void>): Promise<void> {
    return this.#ifHeld(claim, () => {
      for (const other of this.#on(claim.location)) {
        if (other === claim) break;
        other.isDisplaced = true;
      }
      claim.progress = progress;
      return change();
    });
  }

  /** Runs `change` if the upload still has its name. Either way the home speaks for it afterwards. */
  end(claim: Claim, change: () => Promise<void>): Promise<void> {
    return this.#ifHeld(claim, () => {
      claim.progress = undefined;
      return change();
    });
  }

  /** For a delete or a rename, which takes the name from every upload. */
  seize(location: string, change: () => Promise<void>): Promise<void> {
    return this.#mutex.run(location, async () => {
      await change();
      for (const claim of this.#on(location)) claim.isDisplaced = true;
    });
  }

  /** Gives `look` the upload that has the name, if any. Meanwhile the name does not change hands. */
  inspect<Result>(
    location: string,
    look: (progress: Progress | undefined) => Promise<Result>,
  ): Promise<Result> {
    return this.#mutex.run(location, () => look(this.#on(location).find(hasName)?.progress));
  }

  /** The names in a folder that uploads have now. */
  namesIn(folder: string): string[] {
    return [...this.#claims]
      .filter((claim) => hasName(claim) && dirname(claim.location) === folder)
      .map(({ location }) => basename(location));
  }

  #on(location: string): Claim[] {
    return [...this.#claims].filter((claim) => claim.location === location);
  }

  #ifHeld(claim: Claim, change: () => Promise<void>): Promise<void> {
    return this.#mutex.run(claim.location, async () => {
      if (!claim.isDisplaced) await change();
    });
  }
}

function hasName({ progress, isDisplaced }: Claim): boolean {
  return progress !== undefined && !isDisplaced;
}
