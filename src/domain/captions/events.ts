/** A code file as its bundle remembers it. */
export interface CodeFileEntry {
  name: string;
  /** Of its rows, which have a stream of their own under it, as they may not fit into one event. */
  hash: string;
  parts: number;
  count: number;
  warnings: string[];
  savedAt: string;
}

export type CodeFileEvent = { at: string; bundleId: number } & (
  | { type: 'CodeFileSaved'; file: Omit<CodeFileEntry, 'savedAt'> }
  | { type: 'CodeFileDeleted'; name: string }
);

/** One part of a code file's rows, as JSON. */
export interface CodesStored {
  type: 'CodesStored';
  at: string;
  json: string;
}
