export type UploadEvent = { at: string; uploadId: string } & (
  | {
      /** An upload that made no job, or an FTP login or command that was refused. */
      type: 'UploadNoted';
      userId: number;
      /** The user's bundle that it was meant for, if any. */
      bundleId: number | null;
      /** Null unless it named a file or folder. */
      path: string | null;
      address: string;
      size: number;
      outcome: 'ignored' | 'refused';
      reason: string;
      isFileKept?: true;
    }
  /** Before its time, as the disk was nearly full. */
  | { type: 'UploadFileRemoved' }
  /** For workers in other processes, which then open the bundle's connections. */
  | { type: 'UploadBegan'; bundleId: number }
);
