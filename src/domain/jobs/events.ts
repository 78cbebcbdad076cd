import type { Fault } from '../deliveries/fault';
import type { FieldChange, Reading, ReadOptions } from '../fields/types';
import type { Transform } from '../rules/schema';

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
}

/** All that a delivery needs from the rules, so that a replay does not depend on today's. */
export interface Route {
  destinationId: number;
  destinationName: string;
  matchedBy: { path: string; description: string }[];
  transforms: Transform[];
  heldBecause?: string;
  /** The destination has requirements, which are checked before it counts as prepared. */
  needsCheck?: true;
}

export type JobEvent = { at: string; jobId: string } & (
  | { type: 'UploadAccepted'; upload: Upload }
  | { type: 'MetadataExtracted'; reading: Reading; options: ReadOptions }
  | {
      type: 'JobRouted';
      /** The revision of the bundle's stream whose rules were used. */
      bundleRevision: number;
      routes: Route[];
      warnings: string[];
    }
  | { type: 'JobFailed'; error: string }
  | {
      type: 'CopyPrepared';
      destinationIds: number[];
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
      tookMs?: number;
    }
  | {
      type: 'PictureDelivered';
      destinationId: number;
      remotePath: string;
      /** Since the upload. */ delayMs: number;
    }
  | {
      type: 'DeliveryFailed';
      destinationId: number;
      error: string;
      attempted: boolean;
      runId: string;
    }
  | { type: 'DeliveryCancelled'; destinationId: number; reason: string }
  | {
      type: 'DeliverySkipped';
      destinationId: number;
      status: 'duplicate' | 'superseded';
      /** The other job. */ becauseOf: string;
      remotePath: string | null;
    }
  | { type: 'DeliveryHeld'; destinationId: number; reason: string }
  | { type: 'DeliveryReopened'; destinationId: number; by: 'retry' | 'reset' }
  | { type: 'DeliveryWoken'; destinationId: number }
  | { type: 'RetryRequested'; resend: number[]; userId: number }
  | { type: 'RoutingCancelled' }
  | { type: 'OriginalRemoved' }
  | { type: 'WorkflowEnded' }
);
