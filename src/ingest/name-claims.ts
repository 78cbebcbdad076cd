import { basename, dirname } from 'node:path';
import { KeyedMutex } from '../common/keyed-mutex';
import type { Progress } from '../files/staging/staging';
import type { StagedPicture } from '../files/staging/upload-check';

/** One upload's hold on a name, from its command until it has been answered. */
export interface Claim {
  /** Where the name is on disk. */
  readonly location: string;
  /** Set once bytes can arrive. From then on it has the name, until it is displaced. */
  progress?: Progress;
  isDisplaced: boolean;
  /** The whole pictures that later uploads have brought under its name. */
  readonly laterPictures: StagedPicture[];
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
    const claim = { location, isDisplaced: false, laterPictures: [] };
    this.#claims.add(claim);
    return work(claim).finally(() => this.#claims.delete(claim));
  }

  /** Displaces the claims before this one, and runs `change`. Not so if a later one was quicker. */
  take(claim: Claim, progress: Progress, change: () => Promise<void>): Promise<void> {
    return this.#ifHeld(claim, () => {
      for (const other of this.#on(claim.location, claim)) other.isDisplaced = true;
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

  /** Tells the uploads that began before `claim`, or else all, of a picture that is about to make a job. */
  announce(location: string, picture: StagedPicture, claim?: Claim): void {
    for (const other of this.#on(location, claim)) other.laterPictures.push(picture);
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

  #on(location: string, before?: Claim): Claim[] {
    const claims = [...this.#claims].filter((claim) => claim.location === location);
    return before ? claims.slice(0, claims.indexOf(before)) : claims;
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
