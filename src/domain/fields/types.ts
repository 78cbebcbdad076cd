import type { Content } from '../../common/content';

export type FieldValue = string | string[];

/** Values by field name or tag address. An absent field has no key. */
export type Metadata = Record<string, FieldValue>;

export const LEGACY_CHARSETS = ['cp1252', 'macroman', 'cp1250', 'cp1251'] as const;
export type LegacyCharset = (typeof LEGACY_CHARSETS)[number];

/** What a rule needs to know about a field name or tag address. */
export interface FieldInfo {
  /** `any` for an address whose shape only the picture can tell. */
  type: 'text' | 'list' | 'any';
  writable: boolean;
}

export interface ReadOptions {
  legacyCharset: LegacyCharset;
  /** Tag addresses to read besides the named fields; their values are keyed as written here. */
  addresses?: string[];
}

export interface Reading {
  metadata: Metadata;
  /** Fields and addresses whose value is unknown because their place is damaged, each with the reason. */
  unreadable: Record<string, string>;
  warnings: string[];
}

export interface InspectedTag {
  /** `IIM`, `XMP`, `EXIF`, or another format such as `MakerNotes` or `ICC_Profile`. */
  group: string;
  name: string;
  /** What a rule calls it; null where no rule can reach it. */
  address: string | null;
  value: FieldValue;
}

export interface Finding {
  code: string;
  /** An error is broken structure. A warning is readable, but an agency may refuse or misread it. */
  severity: 'error' | 'warning';
  message: string;
  address: string | null;
}

export interface Inspection extends Reading {
  tags: InspectedTag[];
  /** Errors first. */
  findings: Finding[];
}

/** One transform, ready to run on any copy of its field: IIM, XMP, EXIF, each language. */
export interface FieldEdit {
  kind: 'field';
  field: string;
  /** Pure. `undefined` is an absent field, in and out. */
  apply(value: FieldValue | undefined): FieldValue | undefined;
  /** True for removals and replacements, which also run on copies that differ from the winning one. */
  reachesEveryCopy: boolean;
}

export interface StripEdit {
  kind: 'strip';
  tags: string[];
  except: string[];
}

export type Edit = FieldEdit | StripEdit;

export interface FieldChange {
  field: string;
  before: FieldValue | null;
  after: FieldValue | null;
}

export interface Rewrite {
  /** False when the edits changed nothing: no copy was written, and the original is what goes out. */
  changed: boolean;
  changes: FieldChange[];
  warnings: string[];
}

export interface NewPixels {
  width: number;
  height: number;
  isTurned: boolean;
  /** They were in other colours, and are now sRGB. */
  isConverted: boolean;
}

/** Reads and rewrites pictures on disk. */
export interface MetadataEngine {
  /** Damaged metadata gives warnings and `unreadable`; only a file that cannot be opened rejects. */
  read(source: string | Content, options: ReadOptions): Promise<Reading>;
  /** `read`, with every tag and what is wrong with the file. It goes through the whole file. */
  inspect(path: string, options: ReadOptions): Promise<Inspection>;
  /** Reads XMP that is a file of its own. `tags` are the addresses of all that has a value. */
  readXmp(bytes: Buffer, options: ReadOptions): Promise<Reading & { tags: string[] }>;
  /** Runs the edits in order. `target` appears whole or not at all, and `source` never changes. */
  rewrite(source: string, target: string, edits: Edit[], options: ReadOptions): Promise<Rewrite>;
  /**
   * The same without copying the picture data: `content` is a new header in front of the rest of
   * `source`, which must be a whole JPEG. `spare` is written only where the rest has to change too.
   */
  rewriteHeader(
    source: string,
    spare: string,
    edits: Edit[],
    options: ReadOptions,
  ): Promise<{ rewrite: Rewrite; content: Content }>;
  /** The start of a JPEG: the metadata of `source`, made true of new, upright pixels, and without old previews. */
  metadataForResized(source: Content, pixels: NewPixels, options: ReadOptions): Promise<Buffer>;
  close(): Promise<void>;
}
