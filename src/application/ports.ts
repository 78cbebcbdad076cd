/** A whole JPEG, already synced to disk inside the data folder. */
export interface StagedPicture {
  path: string;
  size: number;
  sha256: string;
  /** Of the main image's data alone, so it survives a change of metadata. */
  imageDigest: string;
}

export interface UploadTargets {
  bundleIds: number[];
  defaultBundleId: number | null;
}

export interface UploadOrigin {
  userId: number;
  /** Where the client put it, such as `/bundle_3/DCIM/DSC_0001.JPG`. */
  path: string;
  address: string;
}

export interface Login {
  userId: number;
  /** Rejects with `unauthenticated` once the password that was given is no longer the user's. */
  confirm(): Promise<void>;
}

/** What the FTP server asks of the application. Failures are AppErrors. */
export interface IngestServices {
  /** Rejects with `unauthenticated`, or `throttled` after repeated failures. */
  logIn(name: string, password: string, address: string): Promise<Login>;
  /** Asked afresh for each use; rejects with `unauthenticated` once the user is gone. */
  targetsOf(userId: number): Promise<UploadTargets>;
  /**
   * Makes the job, and resolves when no crash can lose it. The original is a hard link to
   * `picture.path`, so that file may be renamed or unlinked afterwards but never written to.
   */
  accept(
    origin: UploadOrigin,
    bundleId: number,
    filename: string,
    picture: StagedPicture,
  ): Promise<void>;
  /** Notes an upload that made no job. Never rejects. */
  note(
    origin: UploadOrigin,
    outcome: 'ignored' | 'refused',
    reason: string,
    size: number,
  ): Promise<void>;
}
