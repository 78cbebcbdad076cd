const parts = { trouble: '', page: '' };

/** Trouble comes first, as a narrow tab shows only the start. */
export function setTabTitle(changes: Partial<typeof parts>): void {
  const { trouble, page } = Object.assign(parts, changes);
  document.title = [trouble && `⚠ ${trouble}`, page, 'ImageBundle'].filter(Boolean).join(' · ');
}
