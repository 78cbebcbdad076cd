import { folderOfBundle } from './folders';
import type { Bundle } from './decider';
import type { BundleView } from './schemas';

export function bundleView(bundle: Omit<Bundle, 'destinations' | 'codeFiles'>): BundleView {
  return {
    id: bundle.id,
    name: bundle.name,
    description: bundle.description,
    owner_id: bundle.ownerId,
    member_ids: bundle.memberIds,
    editor_ids: bundle.editorIds,
    legacy_charset: bundle.legacyCharset,
    duplicates: bundle.duplicates,
    review: bundle.review,
    code_delimiter: bundle.codeDelimiter,
    archived: bundle.archived,
    upload_folder: folderOfBundle(bundle.id),
    rules: bundle.rules,
    created_at: bundle.createdAt,
    updated_at: bundle.updatedAt,
  };
}
