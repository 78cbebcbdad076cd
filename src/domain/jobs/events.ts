import type { Captioning } from '../captions/captioning';
import type { EditedFields, Edits } from '../captions/edits';
import type { Cancellation, Cause, Hold } from '../deliveries/causes';
import type { Fault } from '../deliveries/fault';
import type { FieldChange, Reading, ReadOptions } from '../fields/types';
import type { Memo } from '../memos/memo';
import type { Unmet } from '../rules/requirements';
import type { Transform } from '../rules/schema';
import type { Step } from '../rules/transforms';
import type { Person } from '../users/actor';

export interface Upload {
  bundleId: number;
  userId: number;
  uploader: string;
  filename: string;
  /** Where the client put it, and from which address. */
  path: string;
  address: string;
  size: number;
  sha256: string;
  imageDigest: string;
  /** Its bundle delivered duplicates then. Version 0.1.0 did not say. */
  isAlwaysNew?: boolean;
}

/** All that a delivery needs from the rules, so that a replay does not depend on today's. */
export interface Route {
  destinationId: number;
  destinationName: string;
  matchedBy: { path: string; description: string }[];
  transforms: Transform[];
  /** Of the rules that `transforms` are from, if not 1. */
  rulesVersion?: 2;
  heldBecause?: string;
  /** `unreadable`, unless given. */
  heldFor?: Hold;
  /** Even without transforms it must be prepared, for requirements or the job's own steps. */
  needsCheck?: true;
}

/** What an edit's job begins with. */
export interface EditedVersion {
  /** The job that was edited, and the one whose upload they share. */
  of: string;
  originalId: string;
  version: string;
  /** This edit's own values, and all edits so far. */
  fields: EditedFields;
  edits: Edits;
  warnings: string[];
  /** The destinations that were cancelled, and stay so. */
  cancelled: number[];
  memo: Memo | null;
  wasInReview: boolean;
}

/** What a gallery shows of its copy. */
export interface Shown {
  caption: string | null;
  width: number;
  height: number;
  size: number;
}

export type JobEvent = { at: string; jobId: string } & (
  | { type: 'UploadAccepted'; upload: Upload }
  | { type: 'EditAccepted'; upload: Upload; edit: EditedVersion; user: Person }
  /** From an earlier job of the picture, for an upload. */
  | { type: 'EditsKept'; edits: Edits; version: string }
  | { type: 'MemoAttached'; memo: Memo }
  /** `reading` is of the picture after its captioning. */
  | { type: 'MetadataExtracted'; reading: Reading; options: ReadOptions; captioning?: Captioning }
  | { type: 'ReviewRequired' }
  | { type: 'JobReleased'; user: Person }
  | {
      type: 'JobRouted';
      /** The revision of the bundle's stream whose rules were used. */
      bundleRevision: number;
      routes: Route[];
      warnings: string[];
      /** The destinations that it missed only by case or accents. */
      nearMisses?: number[];
    }
  /** Beside those of the routing: by hand, or else to put right an older version that arrived late. */
  | { type: 'DeliveriesAdded'; routes: Route[]; user?: Person }
  | { type: 'JobFailed'; error: string }
  | {
      type: 'CopyPrepared';
      destinationIds: number[];
      /** The transforms as they came out for this picture, unless they mean the same for all. */
      steps?: Step[];
      changed: boolean;
      changes: FieldChange[];
      warnings: string[];
    }
  | {
      type: 'DeliveryAttemptFailed';
      destinationId: number;
      error: string;
      nextAttemptAt: string;
      /** Version 0.1.0 did not say. */
      fault?: Fault;
      cause?: Cause;
      tookMs?: number;
    }
  | {
      type: 'PictureDelivered';
      destinationId: number;
      remotePath: string;
      /** Since the upload. */ delayMs: number;
      /** What was put before its caption. */
      correctionPrefix?: string;
      warnings?: string[];
      /** Set for a gallery. */
      shown?: Shown;
    }
  | {
      type: 'DeliveryFailed';
      destinationId: number;
      error: string;
      cause?: Cause;
      attempted: boolean;
      runId: string;
    }
  | {
      type: 'DeliveryCancelled';
      destinationId: number;
      reason: string;
      cause?: Cancellation;
      /** Set if the whole job was cancelled, and not this delivery alone. */
      isWholeJob?: true;
      user?: Person;
    }
  | {
      type: 'DeliverySkipped';
      destinationId: number;
      status: 'duplicate' | 'superseded';
      /** The other job. */ becauseOf: string;
      remotePath: string | null;
    }
  | {
      type: 'DeliveryHeld';
      destinationId: number;
      reason: string;
      /** Null if it is for no requirement. */
      unmet?: Unmet | null;
      cause?: Hold;
    }
  | { type: 'DeliveryReopened'; destinationId: number; by: 'retry' | 'reset'; user?: Person }
  /** A transfer went unanswered or was cut. Under this name there may be it, an earlier file, or none. */
  | { type: 'DeliveryLeftInDoubt'; destinationId: number; remotePath: string }
  /** `until` is null once its embargo is over. `isMoved` if that follows a change of settings. */
  | { type: 'DeliveryScheduled'; destinationId: number; until: string | null; isMoved?: true }
  | { type: 'DeliveryWoken'; destinationId: number }
  | { type: 'RetryRequested'; resend: number[]; userId: number; username?: string }
  | { type: 'RoutingCancelled'; user?: Person; cause?: 'replaced' | 'discarded' }
  /** It was cancelled when it had nothing left to cancel, and had arrived nowhere. */
  | { type: 'JobStopped'; user?: Person }
  /** These three mirror what is decided for its picture. `by` is null once it is current again. */
  | { type: 'JobReplaced'; by: string | null }
  | { type: 'JobWithdrawn'; user: Person; reason: string | null }
  | { type: 'JobRestored'; user?: Person }
  | { type: 'TroubleDismissed'; trouble: string; user: Person }
  | { type: 'OriginalRemoved' }
  | { type: 'WorkflowEnded' }
);
