import type { CodeFileEvent } from '../captions/events';
import type { DestinationEvent } from '../destinations/events';
import type { LegacyCharset } from '../fields/types';
import type { Condition, RulesDocument } from '../rules/schema';

export const DUPLICATE_POLICIES = ['same_name', 'same_content', 'deliver'] as const;
export type DuplicatePolicy = (typeof DUPLICATE_POLICIES)[number];

export const DEFAULT_LEGACY_CHARSET: LegacyCharset = 'cp1252';

export interface BundleSettings {
  name: string;
  description: string | null;
  ownerId: number;
  memberIds: number[];
  editorIds: number[];
  legacyCharset: LegacyCharset;
  duplicates: DuplicatePolicy;
  rules: RulesDocument;
  review: Condition | 'all' | null;
  codeDelimiter: string;
  archived: boolean;
}

export type BundleEvent =
  | DestinationEvent
  | CodeFileEvent
  | ({ at: string; bundleId: number } & (
      | { type: 'BundleCreated'; settings: BundleSettings }
      | { type: 'BundleUpdated'; changes: Partial<BundleSettings> }
      | { type: 'BundleDeleted' }
    ));
