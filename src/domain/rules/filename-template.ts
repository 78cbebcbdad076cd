import { describeField } from '../fields/fields';
import type { Metadata } from '../fields/types';
import { itemsOf } from './text';
import { BRACES } from './variables';

/** The uploaded name without its extension; only a template has this variable. */
const STEM = 'stem';
const JPEG_EXTENSION = /\.jpe?g$|\.jpe$/i;
/** Agencies run on Windows too, so its forbidden characters count. */
const UNFIT = /[/\\:*?"<>|\p{Cc}]/gu;

export function templateProblem(template: string): string | undefined {
  for (const name of fieldsInTemplate(template)) {
    const info = describeField(name);
    if ('problem' in info) return info.problem;
  }
  const text = template.replace(BRACES, '');
  if (/[{}]/.test(text)) return 'has a brace without its partner, or empty braces';
  const [unfit] = text.match(UNFIT) ?? [];
  return unfit === undefined
    ? undefined
    : `must be a file name alone, without ${JSON.stringify(unfit)}`;
}

export function fieldsInTemplate(template: string): string[] {
  return Array.from(template.matchAll(BRACES), ([, name = '']) => name).filter(
    (name) => name !== STEM,
  );
}

/** Always a plain JPEG name: the upload's own, if the template gives nothing. */
export function nameFromTemplate(template: string, filename: string, metadata: Metadata): string {
  const filled = template.replace(BRACES, (_braces, name: string) =>
    name === STEM ? filename.replace(JPEG_EXTENSION, '') : itemsOf(metadata[name]).join(', '),
  );
  const extension =
    JPEG_EXTENSION.exec(filled)?.[0] ?? JPEG_EXTENSION.exec(filename)?.[0] ?? '.jpg';
  const stem = filled
    .replace(JPEG_EXTENSION, '')
    .replace(/\s+/g, ' ')
    .replace(UNFIT, '_')
    .replace(/^[. ]+/, '')
    .trim();
  return /[\p{L}\p{N}]/u.test(stem) ? stem + extension : filename;
}
