import type { Holder } from '../api/types';

/** A file that an agency has. It has only our name for it if it did not say where it put it. */
export type HeldFile = Holder & { filename: string };

/** In UTC, as the agency may be anywhere. It names no other agency. */
export function withdrawalNotice(files: HeldFile[], reason: string | null): string {
  const [what, it] = files.length > 1 ? ['these pictures', 'them'] : ['this picture', 'it'];
  return [
    `Please withdraw ${what}. Remove ${it} from your systems, and do not publish or distribute ${it}.`,
    files.map(fileInWords).join('\n'),
    ...(reason ? [`Reason: ${reason}`] : []),
  ].join('\n\n');
}

function fileInWords({ remote_path, filename, delivered_at }: HeldFile): string {
  const name = remote_path?.split('/').at(-1) ?? filename;
  return `${name}, sent ${delivered_at.slice(0, 10)} ${delivered_at.slice(11, 16)} UTC`;
}
