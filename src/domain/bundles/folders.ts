import { AppError } from '../../common/errors';

/** The bundles that a user may upload to. */
export interface UploadTargets {
  bundleIds: number[];
  /** It may be one of `archivedIds`. */
  defaultBundleId: number | null;
  /** Those of theirs that take no uploads. */
  archivedIds?: number[];
}

export const BUNDLE_FOLDER = /^bundle_[1-9]\d*$/i;
/** Also `bundle3`, `Bundle 3` and `bundle_03`: typing slips that must not reach the default. */
const LIKE_BUNDLE_FOLDER = /^\s*bundle(?!\p{L})/iu;
const MAX_FOLDERS_NAMED = 20;

export const folderOfBundle = (bundleId: number): string => `bundle_${bundleId}`;

/** Whether a folder is open to the user: every one is, except those named like a foreign bundle. */
export function mayEnter(folder: string, targets: UploadTargets): boolean {
  return claimOf(folder) === undefined || bundleNamedBy(folder, targets) !== undefined;
}

export function checkFolder(folder: string, targets: UploadTargets): void {
  if (mayEnter(folder, targets)) return;
  const archivedId = archivedNamedBy(folder, targets);
  if (archivedId !== undefined) throw archived(archivedId, targets);
  // The same words whether or not the bundle exists, as a stranger may not learn that.
  const problem = `${claimOf(folder) ?? folder} is not one of your bundle folders`;
  throw new AppError('not_found', `${problem}. ${adviceFor(targets)}`);
}

/** The user's bundle that this folder lies in, if any. */
export function bundleNamedBy(folder: string, targets: UploadTargets): number | undefined {
  const claim = claimOf(folder);
  return targets.bundleIds.find((id) => folderOfBundle(id) === claim);
}

export function archivedNamedBy(folder: string, targets: UploadTargets): number | undefined {
  return targets.archivedIds?.find((id) => folderOfBundle(id) === claimOf(folder));
}

/** As `bundleFor`, with null in place of a refusal. */
export function bundleMeantBy(folder: string, targets: UploadTargets): number | null {
  if (!mayEnter(folder, targets)) return null;
  return bundleNamedBy(folder, targets) ?? targets.defaultBundleId;
}

/** The bundle that gets a picture put in this folder. */
export function bundleFor(folder: string, targets: UploadTargets): number {
  checkFolder(folder, targets);
  const bundleId = bundleMeantBy(folder, targets);
  if (bundleId !== null && targets.archivedIds?.includes(bundleId))
    throw archived(bundleId, targets);
  if (bundleId !== null) return bundleId;
  const problem = `${folder} is not a bundle folder and you have no default bundle`;
  throw new AppError('not_found', `${problem}. ${adviceFor(targets)}`);
}

function archived(id: number, targets: UploadTargets): AppError {
  const whose = id === targets.defaultBundleId ? ', your default bundle,' : '';
  return new AppError(
    'not_found',
    `${folderOfBundle(id)}${whose} is archived. ${adviceFor(targets)}`,
  );
}

/** The outermost name that looks like a bundle's decides for everything below it. */
function claimOf(folder: string): string | undefined {
  return folder.split('/').find((name) => LIKE_BUNDLE_FOLDER.test(name));
}

function adviceFor({ bundleIds }: UploadTargets): string {
  if (bundleIds.length === 0)
    return 'You have no bundle yet: create one, or ask to be added to one';
  const folders = bundleIds.slice(0, MAX_FOLDERS_NAMED).map((id) => `/${folderOfBundle(id)}`);
  const unnamed = bundleIds.length - folders.length;
  return `Upload to ${folders.join(', ')}${unnamed > 0 ? ` or one of ${unnamed} more` : ''}`;
}
