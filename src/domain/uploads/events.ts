/** An upload that made no job, or an FTP login that failed. */
export interface UploadEvent {
  type: 'UploadNoted';
  at: string;
  uploadId: string;
  userId: number;
  /** The user's bundle that it was meant for, if any. */
  bundleId: number | null;
  /** Null for a login. */
  path: string | null;
  address: string;
  size: number;
  outcome: 'ignored' | 'refused';
  reason: string;
}
